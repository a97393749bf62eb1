\ beyond gforth: its / and MOD round down
variable x
: try ( xt -- ) catch . ;
-1 1 rshift invert constant smallest

: main ( -- )
   -7 x !  x @ 2 / . x @ 2 mod . 7 -2 /mod . . x @ 3 2 */ . cr
   0 x !
   [: 1 x @ / drop ;] try  [: 1 x @ mod drop ;] try  [: 1 0 x @ um/mod 2drop ;] try
   [: 1 0 x @ fm/mod 2drop ;] try cr
   -1 x !
   [: smallest x @ / drop ;] try  [: smallest x @ mod drop ;] try  [: 0 x @ 1 um/mod 2drop ;] try cr ;

\ output: -3 -1 -3 1 -10
\ output: -10 -10 -10 -10
\ output: -11 -11 -11
