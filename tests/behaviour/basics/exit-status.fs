\ (BYE) ends the run with a status, and an unfinished line still comes out.
: main ( -- )  ." leaving"  42 (bye)  ." not reached" ;

\ output: leaving
\ status: 42
