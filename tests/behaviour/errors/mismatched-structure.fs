\ beyond gforth
\ only: host
: main 10 0 do
   i if
   loop ;

\ status: 1
\ stderr: `loop` does not match `if`
\ stderr: this needs `THEN`
\ stderr: this goes with `DO`
