\ Stack, arithmetic and memory words beyond the primitives.

-1 constant true
0 constant false
32 constant bl
1 cells constant cell
9 constant #tab
10 constant #lf
13 constant #cr
27 constant #esc
private
cell 8 * constant bits/cell
-1 1 rshift constant max-n
public

: noop ( -- ) ;
: perform ( i*x a-addr -- j*x ) @ execute ;

: 2nip ( x1 x2 x3 x4 -- x3 x4 ) 2swap 2drop ;
: 2tuck ( x1 x2 x3 x4 -- x3 x4 x1 x2 x3 x4 ) 2swap 2over ;
: 2rot ( x1 x2 x3 x4 x5 x6 -- x3 x4 x5 x6 x1 x2 ) 2>r 2swap 2r> 2swap ;
: under+ ( n1 x n2 -- n3 x ) rot + swap ;
: clearstack ( i*x -- ) begin depth 0> while drop repeat ;
: 2rdrop ( -- ) postpone rdrop postpone rdrop ; immediate compile-only

: <= ( n1 n2 -- flag ) > 0= ;
: >= ( n1 n2 -- flag ) < 0= ;
: u<= ( u1 u2 -- flag ) u> 0= ;
: u>= ( u1 u2 -- flag ) u< 0= ;
: 0<= ( n -- flag ) 0> 0= ;
: 0>= ( n -- flag ) 0< 0= ;
: within ( n low high -- flag ) over - >r - r> u< ;
: umin ( u1 u2 -- u3 ) 2dup u> if swap then drop ;
: umax ( u1 u2 -- u3 ) 2dup u< if swap then drop ;
: sgn ( n -- sign ) dup 0< swap 0> - ;

: chars ( n1 -- n2 ) ;
synonym char+ 1+
synonym char- 1-
: cell- ( a-addr1 -- a-addr2 ) cell - ;
: aligned ( addr -- a-addr ) [ cell 1- ] literal + [ cell negate ] literal and ;
synonym maxaligned aligned
: naligned ( addr1 n -- addr2 ) 1- tuck + swap invert and ;
: bounds ( addr u -- limit start ) over + swap ;
: on ( a-addr -- ) true swap ! ;
: off ( a-addr -- ) false swap ! ;
: erase ( addr u -- ) 0 fill ;

private
\ The stack lies elsewhere on the target, so each finds its own at first use.
variable host-origin
variable target-origin
: with-origin ( a-addr -- a-addr ) dup @ 0= if sp@ depth 1- cells + over ! then ;
public
: sp0 ( -- a-addr ) host-origin with-origin ;
target: sp0 ( -- a-addr ) target-origin with-origin ;

synonym a@ @
synonym uw@ w@
synonym ul@ l@
: sw@ ( addr -- n ) w@ $8000 xor $8000 - ;
: sl@ ( addr -- n ) l@ $80000000 xor $80000000 - ;
