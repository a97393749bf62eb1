\ CATCH copies scoped variables down, and restores them however it is left.

scoped-io
scoped-variable level   5 level !
variable plain

: change ( -- ) level @ . 1 level +! 1 plain +! ;
: change-and-throw ( -- ) change ['] change catch drop level @ . 9 throw ;

: (hex.) ( u -- ) hex u. ;
: hex. ( u -- ) ['] (hex.) catch throw ;

variable swallowed
: swallow ( char -- ) drop 1 swallowed +! ;
: (quietly) ( n -- ) ['] swallow is emit . ;
: quietly ( n -- ) ['] (quietly) catch throw ;

: main
   ['] change catch . ['] change-and-throw catch . level @ . plain @ . cr
   255 hex. 255 . 1234 quietly swallowed @ . cr ;

\ beyond gforth: it has no scoped variables
\ output: 5 0 5 6 6 9 5 3
\ output: FF 255 5
