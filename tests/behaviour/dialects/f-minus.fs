\ beyond gforth
require xforth/machine.fs
create area 4 cells allot

: main ( -- )
   area a!  5 !a+  $1234 w!a+  $56 c!a+  $78 c!a
   area a!  @a . @ac . @a+ .  hex w@a . w@a+ . c@a+ . c@a . c@ac . decimal  a@ area negate + cell- . cr
   area a!  7 !a @a .  9 w!a w@a .
   -1 2 um+ . .  1 2 um+ . .  -1 u2/ 0< .  6 3 inclusive-or .  4 ['] 1+ texec . cr ;

\ output: 5 5 5 1234 1234 56 78 78 3
\ output: 7 9 1 1 0 3 0 7 5
