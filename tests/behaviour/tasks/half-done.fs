\ Tasks run while loading too, but their stacks cannot go to the target.
task worker
: work ( -- ) ." begun" cr pause ." ended" cr ;
' work worker restart  worker join drop
' work worker restart  pause
: main ( -- ) ;

\ only: s370 direct
\ output: begun
\ output: ended
\ output: begun
\ status: 1
\ stderr: the task `worker` is still running when loading ends
\ beyond gforth
