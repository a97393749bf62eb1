\ One of the thousand rounds.
require siev.fs
: main ( -- )  flags 8190 + eflag !  primes . ;
