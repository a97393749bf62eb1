create buffer 16 allot
2variable pair
variable counter

: .buffer ( -- ) buffer 8 type space ;
: reset ( -- ) s" abcdefgh" buffer swap move ;

: main ( -- )
   1 2 pair 2! pair 2@ . . pair @ . pair cell+ ? cr
   counter on counter ? counter off 5 counter +! -2 counter +! counter ? cr
   reset buffer buffer 2 + 5 move .buffer    reset buffer 2 + buffer 5 move .buffer
   reset buffer buffer 2 + 5 cmove .buffer   reset buffer 2 + buffer 5 cmove> .buffer cr
   reset buffer 1+ 3 '*' fill  buffer 5 + 2 blank .buffer  buffer 2 erase buffer c@ . cr
   $1FF buffer c! buffer c@ .  -2 buffer w! buffer uw@ . buffer sw@ .  -3 buffer l! buffer sl@ . cr
   1 aligned cell / . 0 aligned . 5 chars char+ . 3 10 bounds . . cr ;

\ output: 2 1 2 1
\ output: -1 3
\ output: ababcdeh cdefgfgh abababah gfgfgfgh
\ output: a***e  h 0
\ output: 255 65534 -2 -3
\ output: 1 0 6 3 13
