include ../../../examples/timer.fs

\ only: s360 token, s370 direct, s390x subroutine
\ output: 10 ticks
\ output: 20 ticks
\ output: 30 ticks
\ output: 40 ticks
\ output: 50 ticks
\ beyond gforth
