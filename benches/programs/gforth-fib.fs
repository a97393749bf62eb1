\ gforth's doubly recursive Fibonacci.
require fib.fs
: main ( -- )  34 fib . ;

\ output: 9227465
