\ beyond gforth
scoped-io
scoped-variable level
1 level !
variable sent
: count-emit ( char -- ) drop 1 sent +! ;

: deeper ( -- ) 1 level +! level ? ;
: failing ( -- ) deeper ['] deeper catch drop level ? 1 throw ;
: in-hex ( u -- ) [: hex u. ;] catch throw ;
: elsewhere ( u -- ) [: hex ['] count-emit is emit u. ;] catch throw ;

: main ( -- )
   ['] failing catch drop level ? cr
   255 in-hex 255 .  4095 elsewhere sent ? cr ;

\ output: 2 3 2 1
\ output: FF 255 4
