\ The store is the library's, and the backtrace leads to the user's line.
: enable ( -- )
   12 on ;
: main ( -- ) enable ;

\ options: --checked
\ stderr: store through a non-address
\ stderr: in-library.fs:3
\ status: 1
\ beyond gforth
