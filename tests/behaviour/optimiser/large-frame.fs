\ A word that spills so many values that its frame is longer than a halfword immediate reaches.
\ only: host 32-bit, s390 subroutine !O0

create row  32 cells allot  row 32 cells erase
variable total

: fetches, ( -- )  32 0 do  row i cells +  postpone literal postpone @  loop ;
: sums, ( -- )  32 0 do  total postpone literal postpone +!  loop ;
: bump ( -- )  1 row +! ;
: rounds ( -- )  400 0 do  fetches,  postpone bump  sums,  loop ; immediate

: large ( n -- n+1 )  rounds 1+ ;

: main ( -- )  5 ['] large catch . .  total @ . cr ;

\ output: 0 6 79800
