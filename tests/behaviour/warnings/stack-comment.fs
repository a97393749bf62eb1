: area ( width height -- ) * ;
: main ( -- ) 3 4 area . ;

\ options: --check-stack-comments
\ output: 12
\ stderr: the stack comment of `area` contradicts its code
\ stderr: the code takes 2 cells and leaves 1
\ only: host, s390x subroutine, s370 direct
