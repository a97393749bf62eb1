\ Loops nested far deeper than the optimiser follows, between words that it does compile.

variable turns
: turn ( -- )  1 turns +! ;
: dos ( -- )  100 0 do  s" 1 0 do" evaluate  loop ; immediate
: loops ( -- )  100 0 do  s" loop" evaluate  loop ; immediate
: deep ( n -- )  0 do  dos turn loops  loop ;
: main ( -- )  3 deep  turns @ . cr ;

\ output: 3
