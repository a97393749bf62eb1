\ Output while loading comes first, then the program's.
.( loading) cr
: main ( -- )  ." Hello, world!" cr ;

\ output: loading
\ output: Hello, world!
