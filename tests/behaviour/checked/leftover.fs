\ A cell is put on the return stack and forgotten.
: careless ( -- ) 9 >r ;
: main ( -- ) careless ." after" ;

\ options: --checked
\ stderr: corrupt return stack
\ stderr: leftover.fs:2
\ stderr: careless
\ status: 1
\ beyond gforth
