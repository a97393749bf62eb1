\ gforth's tester names these even on a system without floating point. Its core and double tests use no floats.

: 0e ( -- x ) 0 ;
: fdrop ( x -- ) drop ;
: f@ ( -- ) -21 throw ;
: fconf= ( -- ) -21 throw ;
