\ beyond gforth
\ only: hercules s370 direct, hercules s390x subroutine !O0, host
: mian ;

\ status: 1
\ stderr: the entry word `main` is not defined
