\ Counts the words of a text in a hash table: string scanning, COMPARE and structures.
require common.fth

60000 constant size
create text  size allot
: letter ( -- char )  random 5 mod  dup if [char] a + else drop bl then ;
: compose ( -- )  text size bounds do  letter i c!  loop ;

: skip-blanks ( addr len -- addr' len' )
   begin dup while  over c@ bl = while  1 /string  repeat then ;
: skip-word ( addr len -- addr' len' )
   begin dup while  over c@ bl <> while  1 /string  repeat then ;
: next-word ( addr len -- addr' len' word-addr word-len )
   skip-blanks  over >r  skip-word  over r@ -  r> swap ;

: spelling ( slot -- addr )  ;
: uses ( slot -- addr )  2 cells + ;
3 cells constant /slot
8192 constant #slots
create slots  #slots /slot * allot
: slot ( n -- slot )  #slots 1- and  /slot * slots + ;

: hash ( addr len -- u )  5381 -rot  bounds ?do  33 * i c@ xor  loop ;
: holds? ( addr len slot -- flag )  spelling 2@ compare 0= ;

: lookup ( addr len -- slot )
   2dup hash
   begin  dup slot uses @ while
      2 pick 2 pick 2 pick slot holds? if  nip nip slot exit  then  1+
   repeat
   slot  dup >r spelling 2!  r> ;

: tally ( addr len -- )
   begin  next-word dup while  lookup  1 swap uses +!  repeat  2drop 2drop ;

: digest ( -- sum )  0  #slots 0 do  i slot uses @ mix  loop ;
: main ( -- )  compose  slots #slots /slot * erase  20 0 do  text size i /string tally  loop  digest . ;

\ output: 13331122
