\ The string's length and address are exchanged.
: greet ( -- ) s" hello" swap type ;
: main ( -- ) greet ;

\ options: --checked
\ stderr: fetch through a non-address
\ stderr: type-number.fs:2
\ status: 1
\ beyond gforth
