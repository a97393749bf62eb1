\ Tables, constants and pointers that are made with ?ALLOT.
[undefined] ?allot [if] : ?allot here swap allot ; : a@ @ ; [then]
create large 1024 1024 * allot

: put-down ( x addr -- addr' ) tuck ! cell - ;
create by-hand 3 cells allot   7 8 9 by-hand 2 cells + put-down put-down put-down drop

: row: ( x1 ... xn n "name" -- ) create dup cells ?allot swap 1- 0 swap do tuck i cells + ! -1 +loop drop ;
15 25 35 3 row: fives

: fixed ( x "name" -- ) create cell ?allot ! does> @ ;
: pointer ( addr "name" -- ) create cell ?allot ! does> a@ ;
12 fixed dozen   fives cell+ pointer second

: main ( -- )
   by-hand @ . by-hand 2 cells + @ . fives @ . dozen . second @ .
   5 large 1048575 + c! large 1048575 + c@ .  cell ?allot 6 over ! @ . ;

\ output: 7 9 15 12 25 5 6
