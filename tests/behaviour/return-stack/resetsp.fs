\ RESETSP empties every stack: the word that runs it has no caller left, and so ends the program.

: restart {: a -- :} 1 2 3 resetsp depth . ." reset" cr ;
: main 5 ['] restart catch ." not reached" ;

\ beyond gforth: it has no RESETSP
\ output: 0 reset
