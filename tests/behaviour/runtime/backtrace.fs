\ An uncaught program check names its cause and the words that were running.

variable zero
: inner ( n -- n' ) zero @ / 1+ ;
: middle ( -- ) 10 0 do i inner . loop ;
: main ." before " middle ." after" ;

\ beyond gforth: the message is xforth's
\ only: target
\ output: before
\ status: 1
\ stderr: uncaught exception -10: division by zero
\ stderr: inner at backtrace.fs:4
\ stderr: middle at backtrace.fs:5
\ stderr: main at backtrace.fs:6
