\ beyond gforth
\ only: hercules s370 direct, hercules s390x subroutine !O0, host
: yield r> r> swap >r >r ;
: partner yield ;
: main partner ;

\ status: 1
\ stderr: --return-stack classic
