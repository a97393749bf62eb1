\ Messages keep their order through a full mailbox, semaphores count, and sleepers wake in order.
task squarer  task one  task two  task three
semaphore gate

: sum-squares ( -- ) 0 begin receive swap ?dup while nip dup * + repeat send ;
: pass ( -- ) gate wait me one = if ." one " else ." two " then ;
: nap ( -- ) receive drop dup ms . ;

: main ( -- )
   ['] sum-squares squarer restart
   101 1 do i squarer send loop  0 squarer send  receive squarer = . . message? . cr
   ['] pass two restart  ['] pass one restart  pause ." shut "
   gate signal gate signal gate signal  one join two join . .  gate wait ." open" cr
   utime
   ['] nap one restart  ['] nap two restart  ['] nap three restart
   single 300 one send 0 two send 150 three send multi
   one join drop  utime 2swap d- 300000. d>= . cr ;

\ output: -1 338350 0
\ output: shut two one 0 0 open
\ output: 0 150 300 -1
\ only: host 32-bit, s360 token, s370bc indirect, 370xa subroutine, s390x subroutine !O0
\ beyond gforth
