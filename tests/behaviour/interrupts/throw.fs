\ A THROW that leaves a routine cancels the interruption, and goes on in the interrupted task.
task spinner
semaphore never
shared variable zero

: on-call ( number -- )
   case
      1 of 5 throw endof
      2 of 1 zero @ / . endof
      3 of never wait endof
      4 of 1 svc endof
      5 of 6 ['] throw catch . drop 1 2 3 endof
      6 of begin 1 depth 0< until endof
   endcase ;
: time-out ( code -- ) drop 99 throw ;
: spin ( -- ) 20000 timer-after begin zero @ until ;
: stall ( -- ) 1000 timer-after never wait ;
: try ( number -- ) ['] svc catch dup . if drop then ;

: main ( -- )
   ['] on-call svc-class int-set  ['] time-out external-class int-set
   7 1 do i try loop depth . cr
   ['] spin catch .  ['] spin spinner restart  spinner join .  ['] stall catch . cr ;

\ output: 5 -10 -271 -21 6 0 -3 0
\ output: 99 99 99
\ only: s360 direct, s370bc token, s370 subroutine, 370xa indirect, e390 direct, s390 token, s390x subroutine !O0
\ beyond gforth
