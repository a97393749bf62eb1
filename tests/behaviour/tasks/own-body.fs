\ A token leads to the running task's copy of the data.
task worker
variable own
shared variable caught

: capture ( char -- ) caught ! ;
: job ( -- ) ['] capture ['] emit defer!  'x' emit  ['] own >body own <> throw ;
: main ( -- ) ['] job worker restart  worker join .  caught @ emit cr ;

\ output: 0 x
\ only: host, s360 direct, s370 token, s390x subroutine !O0
\ beyond gforth
