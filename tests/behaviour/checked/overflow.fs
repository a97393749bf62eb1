\ A loop that never takes what it leaves.
: flood ( -- ... ) 0 begin dup 1+ again ;
: main ( -- ) flood ;

\ options: --checked
\ stderr: stack overflow
\ stderr: overflow.fs:2
\ stderr: flood
\ status: 1
\ beyond gforth
