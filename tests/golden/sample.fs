\ A little of everything: data, a defining word, a loop, a branch, recursion and an execution token.
variable total
: array ( n "name" -- )  create cells allot  does> ( n -- addr )  swap cells + ;
10 array squares

: fill-squares ( -- )  10 0 do  i dup *  i squares !  loop ;
: gcd ( u1 u2 -- u )  begin ?dup while  tuck mod  repeat ;
: fib ( n -- n' )  dup 1 > if  dup 1- recurse  swap 2 - recurse  +  then ;

defer step   ' fib is step
: main ( -- )  fill-squares  3 squares @ step  51 gcd  total +!  total @ (bye) ;
