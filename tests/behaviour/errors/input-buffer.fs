\ beyond gforth
\ only: hercules s370 direct, hercules s390x subroutine !O0
parse-name fleeting 2constant name
: main name type ;

\ status: 1
\ stderr: an address in the interpreter's buffers
