task reader  task other

: echo-line ( -- ) pad pad 80 accept cr type cr ;
: main ( -- ) ['] echo-line reader restart  ['] noop other restart  reader join . other join . key . cr ;

\ input: hello
\ output: hello
\ output: hello
\ output: 0 0 4
\ only: host 64-bit, s370 direct, e390 subroutine, qemu token
\ beyond gforth
