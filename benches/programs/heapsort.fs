\ Heapsort in an order given by a deferred word, taken from a table of execution tokens.
require common.fth

8000 constant #items
create items  #items cells allot
: item ( n -- addr )  cells items + ;

defer precedes ( x1 x2 -- flag )
: by-low-byte ( x1 x2 -- flag )  255 and  swap 255 and  > ;
create orders  ' < ,  ' > ,  ' by-low-byte ,

: before? ( n1 n2 -- flag )  swap item @  swap item @  precedes ;
: exchange ( n1 n2 -- )  item swap item  2dup @ swap @  rot !  swap ! ;

: sift ( parent size -- )
   >r
   begin  dup 2* 1+  dup r@ < while
      dup 1+ r@ < if  dup dup 1+ before? if 1+ then  then
      2dup before? while
      tuck exchange
   repeat then
   2drop  r> drop ;

: sort ( -- )
   0 #items 2/ 1- do  i #items sift  -1 +loop
   1 #items 1- do  0 i exchange  0 i sift  -1 +loop ;

: shuffle ( -- )  #items 0 do  random i item !  loop ;
: digest ( sum -- sum' )  #items 0 do  i item @ mix  loop ;

: main ( -- )
   0  6 0 do  i 3 mod cells orders + @ is precedes  shuffle sort digest  loop  . ;

\ output: 13393898
