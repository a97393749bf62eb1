\ The same slip within a loop exchanges its limit and index.
: count-up ( a b c d -- )
   6 0 do i . 2r> swap 2>r
   loop ;
: main ( -- ) 5 6 7 8 count-up ;

\ output: 0
\ options: --checked
\ stderr: corrupt loop frame
\ stderr: loop-frame.fs:4
\ stderr: count-up
\ status: 1
\ beyond gforth
