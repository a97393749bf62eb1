\ Each task interprets its own text, and reaches its own copy of a value from there.
require xforth/resident.fs
task worker
5 value own

: job ( -- ) s" 1 pause 2 pause + . pause" evaluate ;
: main ( -- )
   ['] job worker restart  s"   10 pause 20 pause + . pause" evaluate  worker join . cr
   s" :noname 9 to own 1 +to own own . ;" evaluate worker restart  worker join . own . cr ;

\ output: 30 3 0
\ output: 10 0 5
\ only: host, s370 direct, s390x subroutine !O0 hercules
\ unchecked: it takes long to build
\ beyond gforth
