\ Counts the solutions of the queens problem: backtracking over CREATE DOES> arrays.
require common.fth

: flags ( n "name" -- )  create  here over erase  allot  does> ( n -- addr )  + ;

0 value size
16 flags column   32 flags rising   32 flags falling
variable solutions

: free? ( row col -- flag )
   dup column c@ if 2drop false exit then
   2dup + rising c@ if 2drop false exit then
   - size + falling c@ 0= ;

: mark ( row col flag -- )
   >r  r@ over column c!  2dup + rising r@ swap c!  - size + falling r> swap c! ;

: try ( row -- )
   dup size = if  drop 1 solutions +!  exit then
   size 0 do
      dup i free? if  dup i true mark  dup 1+ recurse  dup i false mark  then
   loop  drop ;

: queens ( n -- solutions )  to size  0 solutions !  0 try  solutions @ ;
: main ( -- )  0  2 0 do  12 4 do  i queens mix  loop loop  . ;

\ output: 547112
