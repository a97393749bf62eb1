\ Locals start at zero, live beside loops and >R, have addresses, and survive a THROW from below.

: sixteen {: a b c d e f g h i1 j1 k1 l m n o p -- sum :}
   a b c d e f g h i1 j1 k1 l m n o p 15 0 do + loop ;
: dirty {: a b c :} ;
: fresh {: | a b c -- n :} a b c or or ;
: beside {: a -- n :} 5 >r 3 0 do a i + to a loop r> a + ;
: bump ( addr -- ) 1 swap +! ;
: addressed {: w^ a b -- n :} a bump a bump a @ b + ;
: fails {: a b -- :} a b + throw ;
: survives {: a -- n :} 1 2 ['] fails catch nip nip a + ;
: factorial {: n -- n! :} n 1 > if n 1- recurse n * else 1 then ;

: main
   1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 sixteen . -1 -1 -1 dirty fresh .
   10 beside . 1 20 addressed . 100 survives . 10 factorial . cr ;

\ beyond gforth: 0.7.3 has no {:
\ output: 136 0 18 23 103 3628800
