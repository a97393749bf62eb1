\ A fetch from outside storage throws, even where a flag masks its value out.

variable pointer   variable wanted
: add-if-wanted ( n -- n' )  pointer @ @  wanted @ 0> and + ;
: try ( -- )  1 add-if-wanted . ;
: main ( -- )  -8 pointer !  0 wanted !  ['] try catch . cr ;

\ output: -9
