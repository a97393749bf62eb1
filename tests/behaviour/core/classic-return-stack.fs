\ options: --return-stack classic
: yield ( -- ) r> r> swap >r >r ;
: partner ( -- ) ." b " yield ." d " ;
: pair ( -- ) ." a " partner ." c " ;
: twice ( -- ) r@ >r ;
: echo ( -- ) twice ." again " ;
: tuck-away ( x -- ) r> swap >r >r ;
: fetch-back ( -- x ) r> r> swap >r ;

: main ( -- ) pair cr echo cr 5 tuck-away 6 . fetch-back . cr ;

\ output: a b c d
\ output: again again
\ output: 6 5
