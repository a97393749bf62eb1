\ Words of over 4 KB and over 64 KB in every model, with branches and loops across them.

: steps ( n -- ) 0 ?do i 1000 * postpone literal postpone xor postpone 1+ loop ; immediate
: medium ( n flag -- n' ) if [ 1000 ] steps else negate then ;
: long ( n -- n' ) 3 0 do i 1 and 0= if [ 12000 ] steps then 1+ loop ;

: main  5 true medium .  5 false medium .  5 long . cr ;

\ output: 919453 -5 65544
