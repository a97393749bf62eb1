: show ( i*x -- ) .s depth 0 ?do drop loop cr ;

: main ( -- )
   1 2 3 rot 4 -rot nip tuck over show
   1 2 3 4 2swap 2over 2nip 2dup 2drop show
   1 2 3 4 5 6 2rot show
   1 2 3 4 2tuck show
   1 2 3 4 3 pick 4 roll 0 roll show
   0 ?dup 5 ?dup 1 2 3 under+ show
   1 2 2>r 3 >r r@ r> 2r@ 2r> show
   12 0 do i loop show
   1 2 3 sp@ @ sp0 @ sp! show ;

\ output: <5> 2 1 4 1 4
\ output: <4> 3 4 3 4
\ output: <6> 3 4 5 6 1 2
\ output: <6> 3 4 1 2 3 4
\ output: <5> 2 3 4 1 1
\ output: <5> 0 5 5 4 2
\ output: <6> 3 3 1 2 1 2
\ output: <12> 3 4 5 6 7 8 9 10 11
\ output: <0>
