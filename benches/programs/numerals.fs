\ Numbers to text and back in several bases, with the standard's pictured output and >NUMBER.
require common.fth

create line  40 allot
: spell ( u -- addr len )  0 <# #s #>  tuck line swap move  line swap ;
: parse-number ( addr len -- u )  0. 2swap >number 2drop drop ;
: round-trip ( sum u -- sum' )  spell  dup >r  parse-number r> + mix ;

: main ( -- )
   0  17 7 do  i base !  10000 0 do  random random * round-trip  loop  loop  decimal . ;

\ output: 2885262
