\ An exhausted stack ends only its task.
task one  task two  task three
defer deeper

: flood ( -- ) begin 1 depth 0< until ;
: descend ( -- ) deeper 1 drop pause ;  ' descend is deeper
: steady ( -- ) 3 0 do pause i . loop ;

: main ( -- )
   ['] flood one restart  ['] descend two restart  ['] steady three restart
   one join two join three join . . . cr ;

\ output: 0 1 2 0 -5 -3
\ only: host 64-bit, s370 direct, e390 subroutine, qemu token
\ beyond gforth
