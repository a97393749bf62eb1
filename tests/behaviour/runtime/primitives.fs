\ Every arithmetic, logic and stack primitive, on all pairs of boundary values.
include oracle.fth

-1 1 rshift constant most
create edges
   0 , 1 , -1 , 2 , -7 , 31 , 32 , 63 , 255 , 4096 , -65536 , $1000000 , $12345678 ,
   most , most 1- , most invert , most invert 1+ , most 2/ 1+ ,
here edges - 1 cells / constant #edges
: edge ( u -- x ) #edges mod cells edges + @ ;

\ Feeds xt four values, and digests what it leaves, or the exception.
: feed {: xt -- :}
   #edges 0 do #edges 0 do
      i j + edge  i j * 3 + edge  j edge  i edge
      xt catch ?dup if mix 2drop 2drop else mix-all then
   loop loop ;

: pairs: ( "text" -- )
   10 parse 2>r 0 phrase-size ! s" :noname " +phrase 2r@ +phrase s"  ;" +phrase
   phrase phrase-size @ evaluate >r :noname r> postpone literal postpone feed postpone ; 2r> check ;

pairs: dup
pairs: drop
pairs: swap
pairs: over
pairs: rot
pairs: -rot
pairs: nip
pairs: tuck
pairs: 2dup
pairs: 2drop
pairs: 2swap
pairs: 2over
pairs: ?dup
pairs: 3 and dup 3 = + pick
pairs: 3 and dup 3 = + roll
pairs: depth floor @ -
pairs: sp@ @ sp@ cell+ sp!
pairs: >r r@ >r rdrop 1+ r>
pairs: 2>r 2r@ - 2r>
pairs: +
pairs: -
pairs: *
pairs: /
pairs: mod
pairs: /mod
pairs: negate
pairs: abs
pairs: min
pairs: max
pairs: 1+
pairs: 1-
pairs: 2*
pairs: 2/
pairs: cells
pairs: cell+
pairs: and
pairs: or
pairs: xor
pairs: invert
pairs: lshift
pairs: rshift
pairs: arshift
pairs: um*
pairs: m*
pairs: um/mod
pairs: rot um/mod
pairs: sm/rem
pairs: >r s>d r> sm/rem
pairs: >r m* r> sm/rem
pairs: d+
pairs: d-
pairs: =
pairs: <>
pairs: <
pairs: >
pairs: u<
pairs: u>
pairs: 0=
pairs: 0<>
pairs: 0<
pairs: 0>
pairs: = if 1 else 2 then
pairs: <> if 1 else 2 then
pairs: < if 1 else 2 then
pairs: > if 1 else 2 then
pairs: u< if 1 else 2 then
pairs: u> if 1 else 2 then
pairs: < 0= if 1 else 2 then
pairs: > 0= if 1 else 2 then
pairs: 2dup < if 1 else 2 then
pairs: 2dup > if 1 else 2 then
pairs: 0= if 1 else 2 then
pairs: 0< if 1 else 2 then
pairs: 0> if 1 else 2 then
pairs: dup if 1 else 2 then
pairs: dup 0= if 1 else 2 then
pairs: over +
pairs: cells +
pairs: 0 -rot ?do i + 1+ dup 7 and 0= if leave then loop
pairs: {: step :} 0 -rot do 1+ dup 5 = if leave then step +loop

: main verify ;

\ beyond gforth: its division rounds down, and it has no ARSHIFT
\ only: host, direct !qemu, s360, s390 subroutine, s390x
\ output: 80 checked
