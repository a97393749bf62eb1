\ Double and mixed arithmetic.

: s>d ( n -- d ) dup 0< ;
: d>s ( d -- n ) drop ;
: dnegate ( d1 -- d2 ) 0 0 2swap d- ;
: dabs ( d -- ud ) dup 0< if dnegate then ;
: m+ ( d1 n -- d2 ) s>d d+ ;
: d2* ( d1 -- d2 ) 2dup d+ ;
: d2/ ( d1 -- d2 ) dup [ bits/cell 1- ] literal lshift rot 1 rshift or swap 2/ ;

: d0= ( d -- flag ) or 0= ;
: d0<> ( d -- flag ) or 0<> ;
: d0< ( d -- flag ) nip 0< ;
: d= ( d1 d2 -- flag ) rot xor -rot xor or 0= ;
: d<> ( d1 d2 -- flag ) d= 0= ;
: d< ( d1 d2 -- flag ) rot 2dup > >r = -rot u< and r> or ;
: du< ( ud1 ud2 -- flag ) rot 2dup u> >r = -rot u< and r> or ;
: d> ( d1 d2 -- flag ) 2swap d< ;
: du> ( ud1 ud2 -- flag ) 2swap du< ;
: d<= ( d1 d2 -- flag ) d> 0= ;
: d>= ( d1 d2 -- flag ) d< 0= ;
: du<= ( ud1 ud2 -- flag ) du> 0= ;
: du>= ( ud1 ud2 -- flag ) du< 0= ;
: d0> ( d -- flag ) 0 0 d> ;
: d0<= ( d -- flag ) d0> 0= ;
: d0>= ( d -- flag ) d0< 0= ;
: dmax ( d1 d2 -- d3 ) 2over 2over d< if 2swap then 2drop ;
: dmin ( d1 d2 -- d3 ) 2over 2over d> if 2swap then 2drop ;

: fm/mod ( d n -- rem quot )
   dup >r sm/rem
   over r@ xor 0< 2 pick 0<> and if
      dup [ max-n invert ] literal = -11 and throw
      1- swap r@ + swap
   then rdrop ;

: */mod ( n1 n2 n3 -- rem quot ) >r m* r> sm/rem ;
: */ ( n1 n2 n3 -- quot ) */mod nip ;
: ud/mod ( ud1 u -- rem ud2 ) >r dup if 0 r@ um/mod else 0 then r> swap >r um/mod r> ;

\ Like / it rounds towards zero.
: m*/ ( d1 n1 n2 -- d2 )
   2dup xor 3 pick xor >r abs >r abs >r dabs
   r@ um* rot r> um* 2swap rot 0 d+
   r@ um/mod r> swap >r um/mod nip r>
   r> 0< if dnegate then ;
