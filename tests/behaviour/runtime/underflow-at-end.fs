\ A program that ends with less than an empty stack has failed.

variable taken
: take ( x -- ) taken ! ;
: main ['] take execute ;

\ beyond gforth: the message is xforth's
\ only: s370, s390x subroutine
\ status: 1
\ stderr: stack underflow
