\ beyond gforth
require xforth/machine.fs
create row 4 cells allot

: sign-name ( n -- ) -if drop ." minus " ; then if drop ." plus " ; then drop ." zero " ;
: minus ( n1 n2 -- n3 ) - 1 + + ;
: through-r ( -- ) row push 7 !r 8 !r pop drop  row push @r . pop cell+ @ . ;

: main ( -- )
   -3 sign-name 0 sign-name 3 sign-name cr
   row a! 1 !+ 2 !+ 3 !+ a row minus cell / .  row a! @+ @+ @+ + + . through-r cr
   5 - . 6 3 or . 6 3 and . 5 2* . -8 2/ . nop 10 3 *+ . . 10 4 *+ . . 1 2 over nip . . cr ;

\ output: minus zero plus
\ output: 3 6 7 8
\ output: -6 5 2 10 -4 13 10 4 10 1 1
