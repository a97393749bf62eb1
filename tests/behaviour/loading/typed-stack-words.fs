\ beyond gforth
: table ( xn ... x1 n "name" -- )
   create dup cells ?allot over 1- cells + swap 0 ?do tuck ! cell - loop drop ;
100 200 300 3 table steps
variable pointer  steps cell+ pointer !

: main ( -- ) steps ? pointer a@ ? cr ;

\ output: 100 200
