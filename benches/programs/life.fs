\ Conway's Life on a torus: many tiny words over two byte arrays.
require common.fth

64 constant width   48 constant height
width height * constant area
create grid-a  area allot
create grid-b  area allot
grid-a value world   grid-b value future

: wrap ( n limit -- n' )  over 0< if + else  2dup = if 2drop 0 else drop then  then ;
: index ( x y -- n )  height wrap width *  swap width wrap + ;
: alive ( x y -- 0|1 )  index world + c@ ;
: row ( x y -- n )  over 1- over alive >r  2dup alive >r  swap 1+ swap alive  r> + r> + ;
: block9 ( x y -- n )  2dup 1- row >r  2dup row >r  1+ row  r> + r> + ;
: fate ( x y -- 0|1 )
   2dup block9  dup 3 = if  drop 2drop 1 exit  then
   4 = if alive else 2drop 0 then ;

: generation ( -- )
   height 0 do  width 0 do  i j fate  i j index future + c!  loop loop
   world future  to world  to future ;

: sow ( -- )  world area bounds do  random 1 and i c!  loop ;
: digest ( -- sum )  0  world area bounds do  i c@ mix  loop ;
: main ( -- )  sow  120 0 do generation loop  digest . ;

\ output: 5582676
