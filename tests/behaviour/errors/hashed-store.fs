\ beyond gforth
\ only: hercules s370 direct, hercules s390x subroutine !O0
create buckets 7 cells allot
variable x
1 x 7 mod cells buckets + !
: main buckets ? ;

\ status: 1
\ stderr: the data of `buckets` was written at a place that depends on a host address
