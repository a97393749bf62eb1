create line 40 allot
create greeting ," hello"
: show ( c-addr u -- ) '[' emit type ']' emit ;

: main ( -- )
   s" ab  " -trailing show  s"   " -trailing show  s" abcdef" 2 /string show  c" counted" count show cr
   s" abc" s" abd" compare . s" abc" s" ab" compare . s" " s" " compare . s" aB" s" Ab" capscompare . cr
   s" one two" s" tw" search . show  s" one" s" one!" search . show  s" one" s" " search . show cr
   s"   a b" bl skip 2dup show bl scan show  s" abc" s" ab" string-prefix? . s" a" s" b" str< . cr
   greeting count line place line count show  s" left" s" right" s+ show  'q' toupper emit cr
   s\" a\tb\x41\"\\" dup . 2 /string show  3 spaces -1 spaces ." end" cr ;

\ output: [ab][][cdef][counted]
\ output: -1 1 0 0
\ output: -1 [two]0 [one]-1 [one]
\ output: [a b][ b]-1 -1
\ output: [hello][leftright]Q
\ output: 6 [bA"\]   end
