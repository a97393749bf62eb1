include ../../../examples/protected.fs

\ options: --secure-tasks
\ only: s360 token, s370 direct, s390x subroutine
\ output: the balance is 100
\ output: the thief was stopped by exception -9
\ beyond gforth
