\ A routine takes an argument from the caller's register, and leaves its result there.
svc-class interrupt add-number ( number -- ) 2 interrupted-register +! end-interrupt

code plus-five ( n1 -- n2 )
         SVC    5
end-code

: main ( -- ) 37 plus-five . cr ;

\ only: s360 token, s370 indirect, s390x subroutine !O0
\ output: 42
\ beyond gforth
