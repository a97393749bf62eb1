\ MS waits at least as long as UTIME says, on every kind of timer.

: main utime 30 ms utime 2swap d- 30000. d< . cr ;

\ only: direct
\ output: 0
