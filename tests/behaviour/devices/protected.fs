\ A task cannot have a device store where it may not, and JOIN passes a device's message on.
require xforth/devices.fs
$01C device cards
task reader

: read-into ( -- ) receive drop cards read-card 2drop ;
: read-own ( -- ) pad cards read-card 2drop ;

: main ( -- )
   ['] read-into reader restart  pad reader send  reader join . cr
   ['] read-own reader restart  reader join throw ;

\ options: --secure-tasks
\ only: s370 direct, hercules s390x subroutine !O0
\ output: -9
\ status: 1
\ stderr: device 001C (cards) is not attached
\ beyond gforth
