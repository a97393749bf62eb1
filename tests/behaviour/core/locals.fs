: difference { a b -- n } a b - ;
: in-loop { n } 0 { sum } n 0 do 1 >r r> i + sum + to sum loop sum ;
: ackermann { m n -- a }
   m 0= if n 1+ exit then  n 0= if m 1- 1 recurse exit then  m 1- m n 1- recurse recurse ;
: bump ( a-addr -- ) 1 swap +! ;
: by-address { w^ x c^ c d: d } x bump x ? c c@ . d d. ;
: reversed locals| a b | a . b . ;
5 constant shadowed
: scopes ( flag -- ) if 1 { shadowed } shadowed . else shadowed . then ;
: thrower { x } x throw ;
: survivor { x } 9 ['] thrower catch . drop x . ;
: many { a b c d e f g h k l m n o p q r } a r + h + ;

: main ( -- )
   5 3 difference . 4 in-loop . 2 3 ackermann . cr
   41 65 7. by-address  1 2 reversed  true scopes false scopes  3 survivor cr
   1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 many . cr ;

\ output: 2 10 9
\ output: 42 65 7 2 1 1 5 9 3
\ output: 25
