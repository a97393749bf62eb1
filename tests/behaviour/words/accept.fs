create line 8 allot
: main ( -- )
   key emit key . cr
   begin line 8 accept ." [" line over type ." ]" . cr again ;

\ input: ab
\ input: second
\ input:
\ input: last

\ output: a98
\ output:  []0
\ output: second [second]6
\ output:  []0
\ output: last [last]4
