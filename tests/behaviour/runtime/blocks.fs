\ FILL, MOVE, CMOVE and COMPARE at the lengths and overlaps where their blocks of 256 meet.
include oracle.fth

1100 constant size
create area size allot
create lengths 0 , 1 , 2 , 255 , 256 , 257 , 512 , 513 ,
: length ( u -- u' ) cells lengths + @ ;
: prepare ( -- ) size 0 do i 7 * i 8 rshift + area i + c! loop ;
: survey ( -- ) area size bounds do i c@ mix loop ;

check: 8 0 do prepare area 3 + i length 0 fill survey loop
check: 8 0 do prepare area 3 + i length $1A5 fill survey loop

: shifted ( xt distance -- )
   8 0 do prepare area 280 + 2dup + i length 4 pick execute survey loop 2drop ;
check: ['] move 1 shifted
check: ['] move -1 shifted
check: ['] move 0 shifted
check: ['] move 256 shifted
check: ['] move -270 shifted
check: ['] cmove 3 shifted
check: ['] cmove -3 shifted

create other size allot
: compared ( u1 u2 -- ) area rot rot other swap compare mix ;
check: prepare area other size move 8 0 do 8 0 do i length j length compared loop loop
: spoilt ( at char -- ) area other size move swap other + c! 8 0 do i length dup compared loop ;
check: prepare 8 1 do i length 1- 0 spoilt i length 1- 255 spoilt loop

: main verify ;

\ output: 11 checked
