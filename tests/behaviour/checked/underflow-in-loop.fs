\ The depth is known only when the program runs.
: show ( i*x n -- ) 0 do 1+ . loop ;
: main ( -- ) 0 1 2 4 show ;

\ output: 3 2 1
\ options: --checked
\ stderr: stack underflow
\ stderr: underflow-in-loop.fs:2
\ stderr: show
\ status: 1
\ beyond gforth
