\ beyond gforth
\ only: host
: try ( xt -- ) catch . ;
: endless ( -- ) recurse ;
: nests ( -- ) s" nests" evaluate ;

: main ( -- )
   [: 0 @ ;] try  [: drop ;] try  [: begin 0 again ;] try  ['] endless try  [: 5 execute ;] try
   [: s" nonsense" evaluate ;] try  ['] nests try  [: -1 1 rshift allot ;] try cr ;

\ output: -9 -4 -3 -5 -9 -13 -5 -8
