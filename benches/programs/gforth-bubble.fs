\ gforth's bubble sort.
require bubble.fs
: digest ( -- u )  0  elements 0 do  31 *  list i cells + @ +  $FFFFFF and  loop ;
: main ( -- )  main digest . ;

\ output: 13056278
