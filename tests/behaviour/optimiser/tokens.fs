\ A program whose tokens all have one net effect, though they dig to different depths.

defer order ( n1 n2 -- n3 )
: farther ( n1 n2 -- n3 )  abs swap abs max ;
: third ( n0 n1 n2 -- n0 n3 )  2 pick * + ;
: twice ( n1 n2 -- n3 )  tuck farther farther ;
create orders  ' + ,  ' farther ,  ' third ,  ' twice ,

: fold ( n0 n -- n0 n' )  5 -3 do  i order  loop ;
: main ( -- )  4 0 do  i cells orders + @ is order  7 -2 fold . .  loop  depth . cr ;

\ output: 2 7 4 7 26 7 4 7 0
