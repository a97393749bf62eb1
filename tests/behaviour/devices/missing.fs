require xforth/devices.fs
$01C device cards

: main ( -- ) cards attached? . cr  pad cards read-card . . ;

\ only: target direct
\ output: 0
\ status: 1
\ stderr: device 001C (cards) is not attached
\ beyond gforth
