\ beyond gforth: it has one return stack
: back ( -- ) r> drop ;
: left ( -- ) ." in " back ." not reached " ;
: last ( -- ) ." last " back ;
: with-locals {: x :} x . back x . ;
: outer {: y :} 2 with-locals y . ;
: skipper create , does> @ . r> drop ;
6 skipper six
: skipped ( -- ) six ." not reached " ;

: main ( -- )
   left last 1 outer skipped ." out" cr
   ['] back catch . ['] left catch . cr ;

\ output: in last 2 1 6 out
\ output: 0 in 0
