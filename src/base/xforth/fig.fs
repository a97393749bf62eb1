\ fig-Forth's stack words. PICK, ROLL and their like count from 1.

private
variable host-r0
variable target-r0
: (r0) ( -- a-addr ) host-r0 dup @ 0= if (return-origin) over ! then ;
target: (r0) ( -- a-addr ) target-r0 dup @ 0= if (return-bounds) drop over ! then ;

\ These names go to users alone, so below they still mean the standard's words.
dialect

: 3drop ( x1 x2 x3 -- ) 2drop drop ;
: 4drop ( x1 x2 x3 x4 -- ) 2drop 2drop ;
synonym -dup ?dup
: 2nip ( x1 x2 x3 -- x3 ) nip nip ;
: 3nip ( x1 x2 x3 x4 -- x4 ) nip nip nip ;
: 4nip ( x1 x2 x3 x4 x5 -- x5 ) nip nip nip nip ;
synonym dnip 2nip
: pleat ( x1 x2 -- x1 x1 x2 ) over swap ;
: 2pleat ( d1 d2 -- d1 d1 d2 ) 2over 2swap ;
: -2rot ( d1 d2 d3 -- d3 d1 d2 ) 2rot 2rot ;
synonym +under under+
: +2under ( d1 d2 d3 -- d1+d3 d2 ) 2rot d+ 2swap ;

: pick ( xn ... x1 n -- xn ... x1 xn ) 1- pick ;
: roll ( xn ... x1 n -- xn-1 ... x1 xn ) 1- roll ;
: -roll ( xn ... x1 n -- x1 xn ... x2 ) 1- 0 +do i' roll loop ;
: put ( xn ... x1 x n -- x xn-1 ... x1 ) 1+ cells sp@ + ! ;

synonym r r@
synonym 2r 2r@
: rpick ( n -- x ) ]] 1- cells rp@ + @ [[ ; immediate compile-only

synonym s0 sp0
synonym r0 (r0)
: sp! ( i*x -- ) sp0 @ sp! ;
: rp! ( -- ) ( R: i*x -- ) ]] (r0) @ rp! [[ ; immediate compile-only
