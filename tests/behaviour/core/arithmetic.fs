\ The operands come from variables, so that nothing is folded while compiling.
variable seven  7 seven !
variable minus-two  -2 minus-two !
-1 1 rshift constant largest
: a seven @ ;
: b minus-two @ ;

: main ( -- )
   a b + . a b - . a b * . b negate . b abs . a b min . a b max . a 2* . b 2/ . cr
   a 2 / . a 2 mod . a 2 /mod . . a 10 3 */ . a 10 3 */mod . . cr
   a s>d b fm/mod . . a negate s>d 2 fm/mod . . a s>d b sm/rem . . a negate s>d b fm/mod . . cr
   a b and . a b or . a b xor . a invert . a 4 lshift . b 1 rshift largest = . cr
   a b < . a b u< . a b >= . a a <= . b 0<= . a 0>= . a b u>= . b a u<= . b sgn . cr
   a 0 8 within . a 0 7 within . b -2 0 within . a 8 0 within . cr
   largest a um* a um/mod largest = . . largest a + 0< . largest a a */ largest = . cr ;

\ output: 5 9 -14 2 2 -2 7 14 -1
\ output: 3 1 3 1 23 23 1
\ output: -4 -1 -4 1 -3 1 3 -1
\ output: 6 -1 -7 -8 112 -1
\ output: 0 -1 -1 -1 -1 -1 0 0 -1
\ output: -1 0 -1 0
\ output: -1 0 -1 -1
