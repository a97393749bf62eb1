\ A copy of the address register keeps its value when a token changes that register.
\ beyond gforth
require xforth/machine.fs

: by1 ( n -- n+1 )  a 1 + a!  1+ ;
: by2 ( n -- n+1 )  a 2 + a!  1+ ;
: by3 ( n -- n+1 )  a 3 + a!  1+ ;
: by4 ( n -- n+1 )  a 4 + a!  1+ ;
: by5 ( n -- n+1 )  a 5 + a!  1+ ;
create steps  ' by1 , ' by2 , ' by3 , ' by4 , ' by5 ,
variable turn

: copies ( -- n )  a a a a a a a a  0 steps turn @ cells + @ execute  + + + + + + + + ;

: main ( -- )  1 turn !  100 a!  copies . a . cr ;

\ output: 801 102
