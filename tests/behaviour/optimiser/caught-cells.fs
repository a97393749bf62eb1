\ The cells under a CATCH survive a word that takes none of them, whatever it does before it fails.

variable zero   create buffer 40 allot
: clear ( -- )  buffer zero @ 30 + 0 fill ;
: throws ( -- )  clear  7 throw ;
: divides ( -- )  clear  1 zero @ / zero ! ;
: counts ( -- )  depth drop  clear  1 zero @ / zero ! ;

: main ( -- )
   0 zero !
   1 2 ['] throws catch . . .  3 4 ['] divides catch . . .  5 6 ['] counts catch . . . cr ;

\ output: 7 2 1 -10 4 3 -10 6 5
