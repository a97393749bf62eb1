\ A store to read-only data throws, and what was stored before it is there to see.

rom  create fixed 0 ,  ram
variable progress
: in-line ( -- )  1 progress !  1 fixed !  2 progress ! ;
: in-loop ( -- )  10 0 do  i progress !  i 3 = if 1 fixed ! then  loop ;

: main ( -- )
   ['] in-line catch . progress @ . cr
   ['] in-loop catch . progress @ . cr ;

\ beyond gforth: it has no read-only data
\ only: target
\ output: -9 1
\ output: -9 3
