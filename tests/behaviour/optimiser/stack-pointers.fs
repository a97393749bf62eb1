\ A cell of the data stack is one and the same, whether it is reached as such or by its address.
\ unchecked: stores into the stack

variable where
: seen ( -- )  5 sp@ swap 1+ swap @ . . ;
: changed ( -- )  1 2 sp@ >r dup drop 9 r> ! . . ;
: counted ( -- )  0 sp@  3 0 do  1 over +!  over .  loop  2drop ;
: bumped ( n1 -- n2 )  7 +  where @ @ . ;
: by-callee ( -- )  1 sp@ where !  bumped . ;

: main ( -- )  seen changed counted by-callee cr ;

\ output: 6 6 9 1 1 2 3 8 8
