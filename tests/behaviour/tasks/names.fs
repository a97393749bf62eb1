\ A program may use the names of the task words for its own.
variable me
: task ( n "name" -- ) constant ;
: wait ( n -- ) me +! ;
: stop ( -- ) me ? ;
3 task signal
: main ( -- ) signal wait signal wait stop cr ;

\ output: 6
\ only: host 64-bit, s370 token
