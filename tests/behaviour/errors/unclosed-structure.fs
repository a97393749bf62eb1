\ beyond gforth
\ only: host
: main begin 1 while ;

\ status: 1
\ stderr: the definition ends while `begin` is open
