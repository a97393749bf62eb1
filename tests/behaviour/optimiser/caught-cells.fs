\ The cells under a CATCH survive a word that takes none of them, whatever it does before it fails.

variable zero   variable order
: work ( -- )  s" one" s" two" compare order ! ;
: throws ( -- )  work  7 throw ;
: divides ( -- )  work  1 zero @ / zero ! ;
: counts ( -- )  depth drop  work  1 zero @ / zero ! ;

: main ( -- )
   0 zero !
   1 2 ['] throws catch . . .  3 4 ['] divides catch . . .  5 6 ['] counts catch . . . cr ;

\ output: 7 2 1 -10 4 3 -10 6 5
