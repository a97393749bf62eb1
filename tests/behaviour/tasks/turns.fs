\ Tasks take turns in order; SINGLE keeps the others out; JOIN gives each task's exception.
task one  task two  task idle

: chant ( char -- ) 3 0 do dup emit i . pause loop drop ;
: a ( -- ) 'a' chant ;
: b ( -- ) 'b' chant stop ." never" ;
: fail ( -- ) pause 42 throw ;
: divide ( -- ) 1 me me - / . ;
: complain ( -- ) true abort" no good" ;
: again-once ( -- ) ." x " ['] a me restart ." never" ;
: forever ( -- ) begin pause again ;
: reset ( -- ) 1 2 3 resetsp depth . ;

: main ( -- )
   ['] a one restart  ['] b two restart  'm' chant  one join . two join . idle join . cr
   ['] a one restart  single pause 2 ms ." alone " multi  one join . cr
   ['] fail one restart  ['] divide two restart  one join . two join . cr
   ['] complain one restart  one join . cr
   ['] again-once one restart  one join . cr
   ['] forever one restart  pause pause  ['] b one restart  one join . cr
   ['] reset one restart  one join . cr
   ['] a pad ['] restart catch . 2drop cr ;

\ output: m0 a0 b0 m1 a1 b1 m2 a2 b2 0 0 0
\ output: alone a0 a1 a2 0
\ output: 42 -10
\ output: -2
\ output: x a0 a1 a2 0
\ output: b0 b1 b2 0
\ output: 0 0
\ output: -276
\ beyond gforth
