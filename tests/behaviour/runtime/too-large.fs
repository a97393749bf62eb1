\ A program that does not fit the storage is refused with its sizes.

create buffer 40000 allot
: main buffer 40000 erase ;

\ options: --storage 32K
\ beyond gforth: it has no --storage
\ only: s360 token, s390x subroutine !qemu
\ status: 1
\ stderr: the program does not fit
\ stderr: --storage gives 32768
\ stderr: ROM takes
