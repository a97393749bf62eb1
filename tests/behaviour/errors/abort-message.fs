\ beyond gforth
\ only: hercules s370 direct, hercules s390x subroutine !O0, host
: main 3 2 > abort" too many apples" ;

\ status: 1
\ stderr: too many apples
