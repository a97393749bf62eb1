\ beyond gforth
\ only: host
: main 1 .

\ status: 1
\ stderr: the file ends inside the definition of `main`
