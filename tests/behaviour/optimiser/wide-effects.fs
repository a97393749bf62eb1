\ Words whose stack effect is fixed, but far too large to follow cell by cell.

: x2 ( -- 2*n )  1 2 ;
: x16 ( -- 16*n )  x2 x2 x2 x2 x2 x2 x2 x2 ;
: x64 ( -- 64*n )  x16 x16 x16 x16 ;
: x512 ( -- 512*n )  x64 x64 x64 x64 x64 x64 x64 x64 ;
: x4k ( -- 4096*n )  x512 x512 x512 x512 x512 x512 x512 x512 ;
: x32k ( -- 32768*n )  x4k x4k x4k x4k x4k x4k x4k x4k ;
: x256k ( -- 262144*n )  x32k x32k x32k x32k x32k x32k x32k x32k ;

: +8 ( 9*n -- n )  + + + + + + + + ;
: +64 ( 65*n -- n )  +8 +8 +8 +8 +8 +8 +8 +8 ;
: +512 ( 513*n -- n )  +64 +64 +64 +64 +64 +64 +64 +64 ;
: sum ( -- n )  0 x512 +512 ;

: main ( -- )  depth if x256k then  sum .  depth . cr ;

\ output: 768 0
