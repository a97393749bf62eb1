\ Recursion with no way out.
: descend ( n -- n ) 1+ recurse 2* ;
: main ( -- ) 0 descend . ;

\ options: --checked
\ stderr: return stack overflow
\ stderr: runaway.fs:2
\ stderr: descend
\ status: 1
\ beyond gforth
