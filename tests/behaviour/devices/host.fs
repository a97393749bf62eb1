require xforth/blocks.fs
: main ( -- ) 1 block drop ;

\ only: host
\ status: 1
\ stderr: this needs a machine
\ beyond gforth
