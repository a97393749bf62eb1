\ beyond gforth
: restart ( -- ) resetsp depth . ." afresh" cr 3 (bye) ;
: deep ( n -- ) dup if dup >r dup 1- recurse r> else restart then ;
: main ( -- ) 5 ['] deep catch ." not reached" ;

\ output: 0 afresh
\ status: 3
