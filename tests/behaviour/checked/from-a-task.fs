\ A failed check keeps its text when it ends a task.
task worker
: misplace ( -- ) 5 6 ! ;
: main ( -- ) ['] misplace worker restart  worker join throw ;

\ options: --checked
\ status: 1
\ stderr: store through a non-address in `misplace` at from-a-task.fs:3
\ only: s360 token, s370 direct, s390x subroutine !O0
\ beyond gforth
