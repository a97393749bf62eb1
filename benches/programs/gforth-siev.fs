\ gforth's sieve of Eratosthenes.
require siev.fs
: main ( -- )  flags 8190 + eflag !  benchmark . ;

\ output: 1899
