\ beyond gforth
\ only: host
include faulty.fth

\ status: 1
\ stderr: faulty.fth:1:5
\ stderr: included from include-chain.fs:3:1
