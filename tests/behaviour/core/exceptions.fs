: inner ( n -- ) 1 2 3 >r rot throw r> 2drop drop ;
: middle ( n -- ) 5 0 do dup inner loop drop ;
: rethrow ( n -- ) ['] middle catch dup if nip 1+ then throw ;
: checked ( flag -- ) abort" it failed" ;

: main ( -- )
   0 ['] middle catch . depth .  7 ['] middle catch . drop depth . cr
   7 ['] rethrow catch . drop  0 ['] rethrow catch . cr
   true ['] checked catch . drop  false ['] checked catch .  ['] abort catch . cr
   3 0 do i ['] middle catch dup . if drop then i . loop cr ;

\ output: 0 0 7 0
\ output: 8 0
\ output: -2 0 -1
\ output: 0 0 1 1 2 2
