\ beyond gforth
\ only: hercules s370 direct, hercules s390x subroutine !O0
create actions ' dup , ' evaluate ,
: main actions perform ;

\ status: 1
\ stderr: `evaluate` is host-only
\ stderr: the data of `actions` refers to `evaluate`
