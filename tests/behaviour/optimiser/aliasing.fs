\ Variables that a loop could keep in registers, and the ways in which they must not be.

variable plain   variable pointed   variable where   0 value tally
create pair 1 , 2 ,
: bump ( -- )  tally 1+ to tally ;
: report ( -- )  plain @ . tally . ;
defer hook

: through-pointer ( -- )  pointed where !  0 pointed !
   5 0 do  pointed @ i + pointed !  2 where @ +!  loop  pointed @ . cr ;
: across-calls ( -- )  0 plain !
   4 0 do  i plain +!  bump  i 1 and if report then  loop cr ;
: across-tokens ( -- )  ['] bump is hook
   3 0 do  tally 2* to tally  hook  loop  tally . cr ;
: early-exit ( -- )  100 0 do  i plain !  i 7 = if unloop exit then  loop ;
: overlap ( a-addr1 a-addr2 -- n )  over @ >r  9 swap !  @ r> + ;
: bytes ( -- )  -1 pair !  pair 1 cells 0 fill  pair @ .  300 pair c!  pair c@ . cr ;

: main ( -- )
   through-pointer  across-calls  across-tokens  early-exit plain @ . cr
   pair pair overlap .  pair pair cell+ overlap . cr  bytes ;

\ output: 20
\ output: 1 2 6 4
\ output: 39
\ output: 7
\ output: 10 18
\ output: 0 44
