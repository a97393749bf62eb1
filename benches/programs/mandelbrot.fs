\ The Mandelbrot set in fixed point, with its state in VARIABLEs.
require common.fth

4096 constant one
200 constant patience
variable c-re   variable c-im   variable z-re   variable z-im

: squared ( n -- n*n )  dup * one / ;
: escaped? ( -- flag )  z-re @ squared  z-im @ squared  +  4 one * > ;
\ The product is made positive, since systems differ in how they round a negative quotient.
: times ( a b -- a*b )  *  dup 0< if negate one / negate else one / then ;
: step ( -- )
   z-re @ squared  z-im @ squared -  c-re @ +
   z-re @ 2* z-im @ times  c-im @ +
   z-im !  z-re ! ;

: orbit ( re im -- steps )
   c-im !  c-re !  0 z-re !  0 z-im !
   patience 0 do  escaped? if i unloop exit then  step  loop  patience ;

: main ( -- )
   0  one one negate do  one 2/  one -2 * do  i j orbit mix  32 +loop  64 +loop  . ;

\ output: 11046577
