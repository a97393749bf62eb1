: area ( width height -- ) * ;
: main ( -- ) 3 4 area . ;

\ output: 12
\ only: host, s390x subroutine, s370 direct
