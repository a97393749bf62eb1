\ CASE as a table, as a search, and with a repeated selector.

: dense ( n -- n' )
   case
      0 of 10 endof  1 of 11 endof  2 of 12 endof  3 of 13 endof  4 of 14 endof  5 of 15 endof
      7 of 17 endof  8 of 18 endof  9 of 19 endof  10 of 20 endof  11 of 21 endof  12 of 22 endof
      13 of 23 endof  14 of 24 endof  15 of 25 endof  16 of 26 endof  -1 of 9 endof  3 of 99 endof
      dup negate swap
   endcase ;

: sparse ( n -- n' )
   case
      1000 of 1 endof  -5 of 2 endof  70000 of 3 endof  0 of 4 endof  1 of 5 endof  2 of 6 endof
      0 swap
   endcase ;

create probes  1000 , -5 , 70000 , 0 , 1 , 2 , 3 , -6 , 999 , 70001 ,
: main ( -- )  19 -3 do i dense . loop cr  10 0 do probes i cells + @ sparse . loop cr ;

\ output: 3 2 9 10 11 12 13 14 15 -6 17 18 19 20 21 22 23 24 25 26 -17 -18
\ output: 1 2 3 4 5 6 0 0 0 0
