\ Fermat's test of large numbers: double-cell products, quotients and sums.
require common.fth

0 value modulus
: mod* ( u1 u2 -- u3 )  um* modulus um/mod drop ;

: power ( base exponent -- u )
   1 -rot
   begin dup while
      dup 1 and if  >r tuck mod* swap r>  then
      swap dup mod*  swap 1 rshift
   repeat  2drop ;

: prime? ( u -- flag )  to modulus  2 modulus 1- power  1 = ;

2variable total
: count-in ( u -- )  0 total 2@ d+ total 2! ;

: main ( -- )
   0. total 2!
   2000240001 2000000001 do  i prime? if i count-in then  2 +loop
   total 2@ 16777213 um/mod drop . ;

\ output: 3160139
