\ beyond gforth
\ only: hercules s370 direct, hercules s390x subroutine !O0, host
defer later
: main later ;

\ status: 1
\ stderr: deferred word not set
