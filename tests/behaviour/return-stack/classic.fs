\ On the classic stack a program may edit return addresses: coroutines, and a CATCH of its own.

: yield ( -- ) r> r> swap >r >r ;
: producer ( -- ) 1 . yield 3 . yield 5 . ;
: consumer ( -- ) producer 2 . yield 4 . ;

: twice ( -- ) r@ >r ;
: stutter ( -- ) twice ." again " ;

variable handler
: my-catch ( xt -- code ) sp@ >r handler @ >r rp@ handler ! execute r> handler ! r> drop 0 ;
: my-throw ( code -- ) ?dup if handler @ rp! r> handler ! r> swap >r sp! drop r> then ;
: fails ( -- ) 1 2 3 >r 4 my-throw r> ;

: main consumer stutter 9 ['] fails my-catch . . ['] cr my-catch . cr ;

\ options: --return-stack classic
\ beyond gforth: it has no such option
\ output: 1 2 3 4 5 again again 4 9
\ output: 0
