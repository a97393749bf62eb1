\ After STOP in the main task the program ends with the last task, and reports what no JOIN has seen.
task worker  task other

: fail ( -- ) true abort" out of cards" ;
: finish ( -- ) 5 ms ." finished" cr ;
' finish other restart
: main ( -- ) ['] fail worker restart  stop ." never" ;

\ output: finished
\ stderr: uncaught exception -2 in task worker: out of cards
\ only: host 64-bit, s370 direct, e390 subroutine, qemu token
\ beyond gforth
