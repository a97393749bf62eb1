\ beyond gforth: it has no {: :}
: dirty {: a b c :} a b c + + drop ;
: fresh {: a | b c -- comment :} b . c . a to b 2 +to b b . ;
: maybe ( flag -- ) if 7 {: x :} then x . ;

: main ( -- ) 1 2 3 dirty 4 fresh  true maybe false maybe cr ;

\ output: 0 0 6 7 0
