\ Tasks that never pause add to one counter under a semaphore and a 1 ms slice, and lose no update.
task one  task two  task three
semaphore lock
shared variable counter
shared variable last
shared variable changes      \ how often the CPU has gone to another task
variable mine

: dawdle ( n -- n ) 40 0 do i + i - loop ;
: note-turn ( -- ) last @ me <> if me last ! 1 changes +! then ;
: add ( -- ) lock wait counter @ dawdle 1+ counter ! lock signal  1 mine +! ;
: work ( -- ) begin add note-turn changes @ 300 > until  mine @ 1+ throw ;

\ Only pre-emption lets this one end.
shared variable flag
: poll ( -- ) begin flag @ until ;
: raise ( -- ) flag on ;

: main ( -- )
   lock signal  1000 time-slice
   ['] work one restart  ['] work two restart  ['] work three restart
   one join two join three join + + 3 - counter @ = .
   ['] poll one restart  ['] raise two restart  one join . cr ;

\ output: -1 0
\ only: host 32-bit, s360 token, s370bc indirect, 370xa subroutine, s390x subroutine !O0
\ beyond gforth
