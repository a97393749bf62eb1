require xforth/devices.fs
$01C device cards

: main ( -- ) cards attached? . cr  pad cards read-card . . ;

\ output: 0
\ status: 1
\ stderr: device 001C (cards) is not attached
\ only: s360 direct, s390 direct
\ beyond gforth
