\ beyond gforth
\ only: host
: ratio / ;
: table 1 0 ratio , ;
table

\ status: 1
\ stderr: uncaught exception -10: division by zero
\ stderr: in `ratio` at backtrace.fs:3:9
\ stderr: in `table` at backtrace.fs:4:13
\ stderr: while this was interpreted
