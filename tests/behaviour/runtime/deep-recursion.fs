\ The default stacks allow recursion 100,000 deep.

: sum ( n -- sum ) dup if dup 1- recurse swap 1 and + then ;
: count-down {: n -- n :} n if n 1- recurse drop then n ;
: main 100000 sum . 100000 count-down . cr ;

\ beyond gforth: its default stacks are smaller
\ only: host, s360 direct, s390x subroutine
\ output: 50000 100000
