\ Two tasks write more blocks than there are buffers.
require xforth/blocks.fs
$110 device fba
task odd  task even
create run 100 512 * allot

: stamp ( first -- ) 50 swap do i buffer 1024 i fill update 2 +loop ;
: stamp-odd 11 stamp ;  : stamp-even 10 stamp ;

: main ( -- )
   fba disk-sectors .  1 block 5 type space
   ['] stamp-odd odd restart  ['] stamp-even even restart  odd join . even join .
   0 50 10 do i block 1023 + c@ + loop .
   2 block 1024 blank  s" screen two" 2 block 64 + swap move update flush
   2 block 1024 erase update empty-buffers  2 block 64 + 10 type space
   run 20 80 fba read-sectors  run 200 80 fba write-sectors
   4096 ['] block catch . drop  run 9000 1 fba ['] read-sectors catch . 2drop 2drop
   2 list scr ? cr ;
