\ THROW restores the depths of both stacks, from any depth and through nested CATCHes.

: dive ( n -- ) dup 0= if 42 throw then dup >r 1- recurse r> drop ;
: eats ( a b -- ) 2drop 7 throw ;
: again-higher ( -- ) 3 ['] dive catch nip 1+ throw ;

: main
   11 500 ['] dive catch . drop . cr
   1 2 ['] eats catch . depth . 2drop cr
   77 >r 3 0 do ['] again-higher catch i + . loop r> . cr
   5 0 throw ['] 1+ catch . . cr ;

\ output: 42 11
\ output: 7 2
\ output: 43 44 45 77
\ output: 0 6
