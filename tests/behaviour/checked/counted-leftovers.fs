\ Only the run can tell whether as many cells come back as went.
: park ( pushed popped -- )
   swap begin dup while 0 >r 1- repeat drop
   dup . begin dup while r> + 1- repeat drop
   ;
: main ( -- ) 20 20 park 21 20 park ;

\ output: 20 20
\ options: --checked
\ stderr: corrupt return stack
\ stderr: counted-leftovers.fs:5
\ stderr: park
\ status: 1
\ beyond gforth
