: convert-text ( c-addr u -- ) 0 0 2swap >number type ." |" d. ;
: number ( c-addr u -- ) s>number? if d. else 2drop ." no " then ;

: main ( -- )
   s" 123x4" convert-text s" " convert-text s" 99999999999" convert-text
   hex s" fF:" convert-text decimal cr
   s" -17" number s" $ff" number s" 1x" number s" %101" number s" #-9" number cr
   $10 . #10 . %10 . &10 . 'a' . $-10 . 0x1F . 12.34 d. cr ;

\ output: x4|123 |0 |99999999999 :|FF
\ output: -17 255 no 5 -9
\ output: 16 10 2 10 97 -16 31 1234
