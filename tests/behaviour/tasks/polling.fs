\ The optimiser makes every store and fetch that another task may be waiting for.
task other
shared variable asked
shared variable answered
shared variable spins
create table 0 , 0 ,

: handshake ( -- ) 1 asked !  begin answered @ until  0 asked ! ;
: hand-back ( -- ) begin asked @ until  1 answered !  begin answered @ 0= until ;
: spin ( -- ) begin 1 spins +! again ;
: await-clear ( a-addr -- ) 1 over !  begin dup @ 0= until drop ;
: clear ( -- ) begin table cell+ @ until table cell+ off ;

: main ( -- )
   500 time-slice
   ['] hand-back other restart  handshake answered off  other join .
   ['] clear other restart  table cell+ await-clear  other join .
   ['] spin other restart  begin spins @ 1000 > until ." seen" cr ;

\ only: host 64-bit, s370 subroutine, s390x subroutine !O0
\ output: 0 0 seen
\ beyond gforth
