\ The operands of ! stand in the wrong order.
variable speed
: set-speed ( -- )
   speed 7 ! ;
: main ( -- ) ." before" set-speed ." after" ;

\ output: before
\ options: --checked
\ stderr: store through a non-address
\ stderr: swapped-store.fs:4
\ stderr: set-speed
\ status: 1
\ beyond gforth
