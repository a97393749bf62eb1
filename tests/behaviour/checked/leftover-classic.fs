\ The classic return stack would take the forgotten cell for a return address.
: careless ( x -- ) >r ;
: main ( -- ) 90000 careless ." after" ;

\ options: --checked --return-stack classic
\ stderr: corrupt return stack
\ stderr: leftover-classic.fs:2
\ stderr: careless
\ status: 1
\ beyond gforth
