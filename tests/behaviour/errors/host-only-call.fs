\ beyond gforth
\ only: hercules s370 direct, hercules s390x subroutine !O0
: make variable ;
: set-up make ;
: main set-up ;

\ status: 1
\ stderr: `variable` is host-only
\ stderr: `main` calls `set-up` at host-only-call.fs:5:8
\ stderr: `set-up` calls `make`
\ stderr: `make` calls `variable`
