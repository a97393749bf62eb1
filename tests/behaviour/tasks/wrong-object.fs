task worker  semaphore gate  variable plain

: swapped ( -- ) worker ['] noop restart ;
: on-variable ( -- ) plain wait ;
: on-number ( -- ) 5 signal ;
: to-number ( -- ) worker 8 send ;
: main ( -- )
   ['] swapped catch .  ['] on-number catch .  ['] to-number catch . cr
   ['] swapped worker restart pause  on-variable ;

\ output: -276 -276 -276
\ status: 1
\ stderr: -276 in task worker: not a task
\ stderr: -276: not a semaphore
\ only: host, s360 direct, s370 token, s390x subroutine !O0
\ unchecked: it reports the fetch through a token first
\ beyond gforth
