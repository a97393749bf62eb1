\ A backtrace names the words that were inlined, and those that left by a tail call.

variable zero
: quotient ( n -- n' )  zero @ / ;
: average ( -- )  3 0 do  i . i 2 = if  i quotient .  then  loop  ." never " ." reached " ." at all" ;
: report ( -- )  ." a " ." b " ." c " average ;
: descend ( n -- )  dup if  1- recurse ." back"  else  drop report ." back"  then ;
: main ( -- )  0 zero !  2 descend ." done" ;

\ output: a b c 0 1 2
\ status: 1
\ stderr: division by zero
\ stderr: quotient
\ stderr: average
\ stderr: report
\ stderr: descend
\ stderr: main
\ beyond gforth: it has another backtrace
