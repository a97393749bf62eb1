\ An uncaught ABORT" prints its text and where it stands.

: check ( n -- ) 3 > abort" too many" ;
: main 9 0 do i check i . loop ;

\ beyond gforth: the message is xforth's
\ only: s360, s390x
\ output: 0 1 2 3
\ status: 1
\ stderr: too many
\ stderr: check at abort-message.fs:3
\ stderr: main at abort-message.fs:4
