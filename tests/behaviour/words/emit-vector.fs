\ beyond gforth: its TYPE does not go through EMIT
: shout ( char -- ) toupper (emit) ;

: main ( -- )
   ." quiet "  action-of emit  ['] shout is emit ." loud " is emit  ." quiet" cr ;

\ output: quiet LOUD quiet
