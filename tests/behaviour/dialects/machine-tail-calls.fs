\ beyond gforth
require xforth/machine.fs

: verse ( n -- ) . ;
: verses ( n -- ) if dup verse -1 + verses ; then drop ;

\ More rounds than any return stack has cells.
: count-up ( n1 n2 -- n3 ) if -1 + push 1 + pop count-up ; then drop ;

\ The name before anything but ; is a call.
: triangle ( n -- sum ) if dup -1 + triangle + ; then ;

: main ( -- ) 3 verses 0 300000 count-up . 4 triangle . cr ;

\ output: 3 2 1 300000 10
