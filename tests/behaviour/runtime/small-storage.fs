\ A program runs in 16 KB, and endless recursion still ends.

: deeper ( n -- n ) 1+ recurse 1- ;
: main ." Hello, world" cr 0 deeper ;

\ options: --storage 16K
\ beyond gforth: it has no --storage
\ only: s360 token, s360 direct
\ output: Hello, world
\ status: 1
\ stderr: return stack overflow
