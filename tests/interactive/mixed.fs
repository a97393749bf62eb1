\ Tests for `xforth test`, of which those marked must fail.

variable x  0 value v
: square ( n -- n*n ) dup * ;

T{ 3 square -> 9 }T
T{ 3 square -> 10 }T                   \ fails
T{ 1 2 -> 1 }T                         \ fails
T{ -> 1 }T                             \ fails
T{ 1 0 / -> 1 }T                       \ fails

TESTING that each test finds data as it was at its line
T{ x @ -> 0 }T
5 x !
T{ x @  1 x +! -> 5 }T
T{ x @ ( over two lines )
   -> 6 }T
5 x !
T{ x @ -> 5 }T
100 allocate throw to v  42 v !
T{ v @  v free -> 42 0 }T
s" hi" pad swap move
T{ pad c@ ." once" cr -> char h }T

TESTING tests that define
T{ : seven 7 ; -> }T
T{ ' seven execute  s" abc" nip -> 7 3 }T
T{ immediate  bl word seven find nip -> 1 }T

: where ( -- n ) 1 ;
code where ( -- n )
         DPUSH
         LA    TOS,2
end-code
T{ where -> 1 }T                       \ fails on a machine

TESTING a store that changes nothing on the host, which cannot run the test before it
code increment ( n -- n+1 )
         $AHI  TOS,1
end-code
: reset ( -- ) 0 x ! ;
reset
T{ 1 increment x ! -> }T               \ fails on the host
reset
T{ x @ -> 0 }T
bye
