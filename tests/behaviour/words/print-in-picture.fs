\ Printing a number leaves pictured output alone, as in gforth.

: main ( -- )
   456 0 <# #s #> dup . type space
   21 0 <# # -7 . 8 u. # #> type cr ;

\ output: 3 456 -7 8 21
