\ A loop that only drops uses none of the cells, and must still find the end of the stack.

: main ( -- )  begin drop again ;

\ status: 1
\ stderr: stack underflow
\ beyond gforth: it never ends there
