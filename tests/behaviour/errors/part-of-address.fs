\ beyond gforth
\ only: hercules s370 direct, hercules s390x subroutine !O0
variable x  create whole x ,
create half 2 allot  whole 2 + half 2 move
: main half c@ . ;

\ status: 1
\ stderr: the data of `half` holds part of an address
