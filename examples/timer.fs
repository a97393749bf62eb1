\ A service routine counts the ticks of the timer, and wakes the main task at every tenth.
\ In between, the CPU waits.
\
\    xforth run timer.fs

variable ticks
semaphore tenth

external-class interrupt tick ( code -- )
   timer-code = if
      1 ticks +!  ticks @ 10 mod 0= if tenth signal then
   then
end-interrupt

: main ( -- )
   5000 timer-every
   6 1 do tenth wait i 10 * . ." ticks" cr loop
   timer-off ;
