\ Edit distance by dynamic programming, written with locals.
require common.fth

400 constant size
create first   size allot
create second  size allot
create costs   size 1+ cells allot
: cost ( n -- addr )  cells costs + ;

: distance { a m b n -- edits }
   n 1+ 0 do  i i cost !  loop
   m 0 ?do
      0 cost @  a i + c@  { diagonal letter }
      i 1+ 0 cost !
      n 0 ?do
         diagonal  b i + c@ letter <> -
         i 1+ cost @ to diagonal
         diagonal 1+ min  i cost @ 1+ min  i 1+ cost !
      loop
   loop
   n cost @ ;

: invent ( addr -- )  size bounds do  random 3 and [char] a + i c!  loop ;

: main ( -- )
   0  12 0 do  first invent  second invent  first size  second size i -  distance mix  loop  . ;

\ output: 5181416
