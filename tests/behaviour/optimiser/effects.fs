\ Words whose stack effect varies, or is too large for registers, beside words that have a fixed one.

: even-half ( n -- n/2 true | false )  dup 1 and if drop false else 2/ true then ;
: halves ( -- )  7 0 do  i even-half if . then  loop cr ;

: iota ( n -- 0 ... n-1 )  0 ?do i loop ;
: sum ( x1 ... xn n -- sum )  0 swap 0 ?do + loop ;
: triangle ( n -- sum )  dup >r iota r> sum ;

: rotate8 ( a b c d e f g h -- b c d e f g h a )  7 roll ;
: spin ( -- )  1 2 3 4 5 6 7 8  11 0 do rotate8 loop  8 0 do . loop cr ;

: nth ( ... n -- ... x )  pick ;
: digits ( u -- 0 d1 ... dn )  0 swap  begin 10 /mod swap 1+ swap dup 0= until drop ;
: .digits ( 0 d1 ... dn -- )  begin ?dup while 1- . repeat cr ;

: main ( -- )
   halves  100 triangle .  0 triangle . cr  spin
   10 20 30  3 0 do i nth . loop  depth . drop 2drop cr
   90210 digits .digits  depth . cr ;

\ output: 0 1 2 3
\ output: 4950 0
\ output: 3 2 1 8 7 6 5 4
\ output: 30 20 10 3
\ output: 9 0 2 1 0
\ output: 0
