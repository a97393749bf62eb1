\ beyond gforth
\ only: host
include absent.fth

\ status: 1
\ stderr: cannot find the file `absent.fth`
