\ gforth's matrix multiplication.
require matrix.fs
: digest ( -- u )  0  mat-size 0 do  31 *  imr i cells + @ +  $FFFFFF and  loop ;
: main ( -- )  main digest . ;

\ output: 11743456
