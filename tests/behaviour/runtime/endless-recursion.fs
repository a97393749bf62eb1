\ Endless recursion ends as an exception, with a short backtrace.

variable calls
: deeper ( -- ) 1 calls +! recurse 1 calls +! ;
: main deeper ;

\ beyond gforth: the message is xforth's
\ only: s370 direct, s390x subroutine
\ status: 1
\ stderr: uncaught exception -5: return stack overflow
\ stderr: deeper at endless-recursion.fs:4
