\ beyond gforth: it has one return stack
: leftover ( -- ) 10 >r ;
: out-of-loops ( -- n ) 5 0 do 5 0 do i j + 3 = if i exit then loop loop -1 ;
: thrower ( -- ) leftover 255 throw ;
: nested ( -- ) thrower ." not reached" ;

: back ( -- ) r> drop ;
: left ( -- ) ." in " back ." not reached " ;
: last ( -- ) ." last " back ;
: with-locals {: x :} x . back x . ;
: outer {: y :} 2 with-locals y . ;
: skipper create , does> @ . r> drop ;
6 skipper six
: skipped ( -- ) six ." not reached " ;

: main ( -- )
   leftover out-of-loops . ['] nested catch . cr
   left last 1 outer skipped ." out" cr
   ['] back catch . ['] left catch . cr ;

\ output: 3 255
\ output: in last 2 1 6 out
\ output: 0 in 0
