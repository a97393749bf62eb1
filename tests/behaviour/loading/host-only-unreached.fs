\ What cannot go to the target does no harm while the program does not reach it.
variable x
x 31 * 7 xor 1000 mod constant hash
create compilers ' create , ' evaluate ,
: define ( "name" -- ) create 3 , does> @ ;
define three

: main ( -- ) three . cr ;

\ output: 3
