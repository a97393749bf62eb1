\ beyond gforth
\ only: hercules s370 direct, hercules s390x subroutine !O0
variable x
x 1001 mod constant hash
: main hash . ;

\ status: 1
\ stderr: `hash` holds a value that depends on a host address
\ stderr: hashed-address.fs:4:8
