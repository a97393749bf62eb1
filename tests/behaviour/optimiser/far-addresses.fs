\ A task's own data lies at a distance from its context, and arithmetic on such an address must
\ keep every bit of the cell, though the machine's addresses have only 24 or 31.

task helper   variable step   variable own   variable far
: idle ( -- )  ;

: turns ( -- n )  0  pad 20 + pad do  1+ dup 50 > if leave then  step @ +loop ;
: distance ( addr -- n )  far !  pause  far @ own - ;

: main ( -- )
   ['] idle helper restart  pause
   3 step !  turns . cr
   own $40000000 + distance .  own 10000000 - distance .
   [ own $50000000 + ] literal distance . cr ;

\ beyond gforth: it has other tasks
\ output: 7
\ output: 1073741824 -10000000 1342177280
