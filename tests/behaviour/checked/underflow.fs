\ The report names the very step, after all that comes before it has happened.
: total ( a b -- n ) ." adding "
   + ;
: main ( -- ) 1 2 + . 4 total . ;

\ output: 3 adding
\ options: --checked
\ stderr: stack underflow
\ stderr: underflow.fs:3
\ stderr: total
\ status: 1
\ beyond gforth
