\ Program checks and exhausted stacks are exceptions that CATCH sees, again and again.

variable zero   variable wild  -8 wild !
-1 1 rshift invert constant least

: by-zero      7 zero @ / ;
: mod-by-zero  7 zero @ mod drop ;
: too-large    least zero @ 1- / ;
: double-zero  1. zero @ um/mod ;
: double-large 0 5 zero @ 1+ um/mod ;
: wild-fetch   wild @ @ drop ;
: wild-store   1 wild @ ! ;
: overflow     begin zero @ again ;
: underflow    begin zero ! again ;
: endless      zero @ >r recurse r> zero ! ;
: in-frames    zero @ {: x :} recurse x zero ! ;

: try ( xt -- ) catch . ;
: main
   2 0 do
      ['] by-zero try ['] mod-by-zero try ['] too-large try ['] double-zero try ['] double-large try
      ['] wild-fetch try ['] wild-store try
      ['] overflow try ['] endless try ['] in-frames try ['] underflow try 0 zero ! cr
   loop depth . cr ;

\ options: --data-stack 4000 --return-stack-size 4000
\ beyond gforth: its codes depend on the signals of its host
\ output: -10 -10 -11 -10 -11 -9 -9 -3 -5 -5 -4
\ output: -10 -10 -11 -10 -11 -9 -9 -3 -5 -5 -4
\ output: 0
