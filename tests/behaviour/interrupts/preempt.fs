\ IPREEMPT changes task without a time slice, also between secure tasks.
task one  task two
shared variable flag
variable ticks

external-class interrupt tick ( code -- ) drop 1 ticks +! ipreempt end-interrupt
: poll ( -- ) begin flag @ until ticks ? ;
: raise ( -- ) flag on ;

: main ( -- )
   ['] poll one restart  ['] raise two restart  1000 timer-every
   one join . timer-off  ticks @ 0> . cr ;

\ options: --secure-tasks
\ output: 0 0 -1
\ only: s360 subroutine !O0, s390 indirect, qemu direct
\ beyond gforth
