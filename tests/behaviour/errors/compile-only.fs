\ beyond gforth
\ only: host
1 if

\ status: 1
\ stderr: `if` can be used only inside a definition
