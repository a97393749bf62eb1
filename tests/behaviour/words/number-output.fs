: money ( n -- ) dup abs 0 <# # # '.' hold #s rot sign #> type space ;
: in-hex ( -- ) hex ;

: main ( -- )
   0 . -1 . 2147483647 . -2147483648 . 42 u. cr
   42 5 .r -42 5 .r 123456 3 .r 7 4 u.r -5. 6 d.r 9. 3 ud.r 8. ud. cr
   -12345 money 5 money cr
   hex 255 . -255 . 255 dec. decimal 255 hex. 255 .  5 2 base ! . 35 36 base ! . decimal cr
   ['] in-hex catch drop 16 . decimal  1 -2 .s 2drop cr ;

\ output: 0 -1 2147483647 -2147483648 42
\ output:    42  -42123456   7    -5  98
\ output: -123.45 0.05
\ output: FF -FF 255 $FF 255 101 Z
\ output: 10 <2> 1 -2
