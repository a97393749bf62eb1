source
: main ( -- ) depth . cr ;

\ beyond gforth: the input buffer does not go to the target
\ only: host, s370 direct
\ output: 0
\ stderr: this starts with an empty stack
