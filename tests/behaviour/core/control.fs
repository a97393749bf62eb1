: sign-name ( n -- ) dup 0< if drop ." minus " else if ." plus " else ." zero " then then ;
: digit-name ( n -- )
   case 1 of ." one " endof 2 of ." two " endof dup . endcase ;
: first-multiple ( n -- u ) 100 1 do i over mod 0= i 10 > and if drop i unloop exit then loop drop 0 ;
: two-ways-out ( n -- )
   begin dup 5 < while dup 3 <> while 1+ repeat ." three " else ." five " then drop ;
: factorial ( n -- n! ) dup 1 > if dup 1- recurse * then ;

: main ( -- )
   -1 sign-name 0 sign-name 1 sign-name  4 0 do i digit-name loop cr
   7 first-multiple .  0 two-ways-out 4 two-ways-out  10 factorial . cr
   3 0 do 2 0 do 1 0 do k . j . i . loop loop loop cr
   0 10 do i . -5 +loop  10 0 do i . 4 +loop  0 0 ?do i . loop  9 0 do i 2 = ?leave i . loop cr
   0 5 +do i . loop  2 0 u+do i . loop  0 6 -do i . 3 -loop  6 0 -do i . 1 -loop  2 for i . next cr
   3 begin dup . 1- dup 0= until drop  ahead ." never" then  5 3 do i' . loop cr ;

\ output: minus zero plus 0 one two 3
\ output: 14 three five 3628800
\ output: 0 0 0 0 1 0 1 0 0 1 1 0 2 0 0 2 1 0
\ output: 10 5 0 0 4 8 0 1
\ output: 0 1 6 3 2 1 0
\ output: 3 2 1 5 5
