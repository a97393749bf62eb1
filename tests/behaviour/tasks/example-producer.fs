include ../../../examples/producer.fs

\ only: host, s360 token, s370 direct, s390x subroutine
\ output: 1 4 9 16 25 36 49 64 81 100
\ output: sum 385
\ beyond gforth
