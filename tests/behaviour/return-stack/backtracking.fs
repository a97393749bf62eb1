\ R> DROP leaves the caller too: wherever it is called, and with locals and loops about.

: bail ( -- ) r> drop ;
: bail-if ( flag -- ) if r> drop then ;
: bail-twice ( -- ) r> drop r> drop ;

: middle ( -- ) 1 . bail 2 . ;
: last ( -- ) 3 . bail ;
: maybe ( flag -- ) bail-if 4 . ;
: low ( -- ) bail-twice 5 . ;
: high ( -- ) low 6 . ;
: with-locals {: a b -- :} a . b bail-if a . ;
: outer-locals {: a -- :} 7 true with-locals a . 8 false with-locals a . ;
: by-token ( -- ) ['] bail execute 9 . ;

: main
   middle last true maybe false maybe high cr
   10 outer-locals by-token 3 0 do middle i . loop cr
   ['] bail catch . ['] middle catch . cr
   bail ." not reached" ;

\ beyond gforth: its locals do not follow the return stack
\ output: 1 3 4
\ output: 7 10 8 8 10 1 0 1 1 1 2
\ output: 0 1 0
