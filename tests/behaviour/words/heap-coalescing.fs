\ beyond gforth: the addresses are those of xforth's allocator
: block ( u -- a-addr ) allocate throw ;

: main ( -- )
   100 block 100 block 100 block 8 block {: a b c fence :}
   a free . c free . b free .  290 block a = .
   a free . a free .  pad free .  0 free .
   fence 5000 resize . fence = . cr ;

\ output: 0 0 0 -1 0 -60 -60 0 0 -1
