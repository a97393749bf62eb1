\ The image cannot be written, but low storage and the free storage above RAM can.

rom create fixed 5000 allot ram
: spoil ( -- ) 1 fixed 4500 + c! ;
: poke ( addr -- ) 77 over c! c@ . ;
: main ['] spoil catch . 16 poke $300000 poke cr ;

\ beyond gforth: it pokes the machine
\ unchecked: it stores through numbers
\ only: s360 direct, s370 token, s390 subroutine, s390x subroutine
\ output: -9 77 77
