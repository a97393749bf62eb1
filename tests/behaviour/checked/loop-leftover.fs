\ The third round leaves a cell on top of the loop's frame.
: gather ( -- ) 6 0 do i . i 2 = if i >r then
   loop ;
: main ( -- ) gather ;

\ output: 0 1 2
\ options: --checked
\ stderr: corrupt loop frame
\ stderr: loop-leftover.fs:3
\ stderr: gather
\ status: 1
\ beyond gforth
