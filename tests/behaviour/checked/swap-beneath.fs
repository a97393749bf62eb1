\ 2R> and 2>R stand in the wrong order, and would exchange two return addresses.
: swap-beneath ( a b c d -- b a c d ) 2r> swap 2>r ;
: main ( -- ) 5 6 7 8 swap-beneath . . . . ;

\ options: --checked
\ stderr: the extended return stack cannot honour
\ stderr: swap-beneath.fs:2
\ status: 1
\ beyond gforth
