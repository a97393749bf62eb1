2variable big  1000000007. big 2!
-5. 2constant small
: x big 2@ ;

: main ( -- )
   x 1000 1 m*/ d.  x -6 3 m*/ d.  x small d+ d.  small x d- d.  small dabs d.  x dnegate d. cr
   x d2* d2* d2* d.  small d2/ d.  x -8 m+ d.  100000 -100000 m* d.  x 10 ud/mod d. . cr
   small x d< . small x du< . x small d> . x x d= . x x d<> . x d0= . small d0< . x d0> . cr
   -1 0 0 1 d< . 0 1 -1 0 d< . 1 0 -1 0 d< . small x dmin d. small x dmax d. small d>s . cr ;

\ output: 1000000007000 -2000000014 1000000002 -1000000012 5 -1000000007
\ output: 8000000056 -3 999999999 -10000000000 100000000 7
\ output: -1 0 -1 -1 0 0 -1 -1
\ output: -1 0 -1 -5 1000000007 -5
