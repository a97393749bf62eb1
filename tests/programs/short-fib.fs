require fib.fs
: main ( -- )  23 fib . ;
