\ beyond gforth
require xforth/fig.fs
: show ( i*x -- ) .s sp! cr ;
: quad-rotate ( q1 q2 q3 -- q2 q3 q1 ) 4 0 do 12 roll loop ;

: main ( -- )
   1 2 3 4 3drop 5 6 7 8 4drop 0 -dup 9 -dup show
   1 2 3 2nip 4 5 6 7 3nip 1 2 3 4 5 4nip show
   1 2 3 4 dnip pleat show
   1 2 3 4 2pleat show
   10 20 30 1 pick 4 pick show
   1 2 3 4 4 roll 5 6 7 8 4 -roll 1 -roll show
   1 2 3 9 3 put 8 1 put show
   1 2 3 4 5 6 -2rot show
   1 2 3 +under 1. 2. 3. +2under show
   1 >r 2 >r r 2r 1 rpick 2 rpick rdrop rdrop show
   12 0 do i loop quad-rotate show
   1 2 sp@ s0 @ swap - cell / . r0 @ rp@ u> . depth . cr
   sp! rp! r0 @ rp@ = . cr bye ;

\ output: <4> 1 0 9 9
\ output: <3> 3 7 5
\ output: <3> 3 3 4
\ output: <6> 1 2 1 2 3 4
\ output: <5> 10 20 30 30 10
\ output: <8> 2 3 4 1 8 5 6 7
\ output: <3> 9 2 8
\ output: <6> 5 6 1 2 3 4
\ output: <6> 4 2 4 0 2 0
\ output: <5> 2 1 2 2 1
\ output: <12> 7 8 9 10 11 0 1 2 3
\ output: 2 -1 2
\ output: -1
