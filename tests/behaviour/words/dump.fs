\ beyond gforth: the addresses differ, so they are left out
variable column
: after-address ( char -- )
   dup 10 = if 0 column ! (emit) exit then
   column @ if (emit) else ':' = column ! then ;

: main ( -- ) ['] after-address is emit  s\" Forth\x00\x7F on the bare iron" dump ;

\ output:
\ output:  46 6F 72 74  68 00 7F 20 - 6F 6E 20 74  68 65 20 62  Forth.. on the b
\ output:  61 72 65 20  69 72 6F 6E -                           are iron
