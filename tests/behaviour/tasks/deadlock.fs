task left  task right
semaphore never

: stall ( -- ) never wait ;
: listen ( -- ) 5 ms receive 2drop ;
: main ( -- ) ['] stall left restart  ['] listen right restart  ." started" cr  left join . ;

\ output: started
\ status: 1
\ stderr: deadlock: main waits for a task to end; left waits for a semaphore; right waits for a message
\ only: host 64-bit, s370 direct, e390 subroutine, qemu token
\ beyond gforth
