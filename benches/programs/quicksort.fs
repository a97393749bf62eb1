\ Quicksort on addresses: recursion, and a pivot kept on the return stack.
require common.fth

20000 constant #items
create items  #items cells allot
: item ( n -- addr )  cells items + ;

: cell- ( addr -- addr' )  1 cells - ;
: exchange ( addr1 addr2 -- )  2dup @ swap @  rot !  swap ! ;
: middle ( left right -- addr )  over - 2/  1 cells negate and  + ;

: partition ( left right -- left' right' )
   2dup middle @ >r
   begin
      swap  begin dup @ r@ < while cell+ repeat
      swap  begin dup @ r@ > while cell- repeat
      2dup u> 0= if  2dup exchange  swap cell+ swap cell-  then
      2dup u>
   until  r> drop ;

: sort ( left right -- )
   2dup u< 0= if 2drop exit then
   2dup partition  ( left right left' right' )
   >r swap rot r> recurse recurse ;

: shuffle ( -- )  #items 0 do  random i item !  loop ;
: digest ( sum -- sum' )  #items 0 do  i item @ mix  loop ;

: main ( -- )  0  10 0 do  shuffle  0 item  #items 1- item  sort  digest  loop  . ;

\ output: 6979342
