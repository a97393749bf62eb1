\ Each task has its own variables, BASE, PAD and pictured output, and starts from the build-time values.
task one  task two
variable own  7 own !
5 value five
shared variable all
shared 1 value common
create table 0 ,
scoped-variable level  3 level !

: deeper ( -- ) 9 level ! pause 1 throw ;
: work ( char -- )
   {: char :}
   own ? five .  char own !  char to five  1 all +!  common 2* to common  1 table +!
   char pad c!  0 0 <# char hold pause char hold #> pause type space
   ['] deeper catch drop  level ?  pad c@ emit space own ? five . ;
: in-hex ( -- ) hex 'z' work ;
: in-decimal ( -- ) 'k' work ;
: borrow ( -- ) receive swap dup ? 11 swap ! 0 swap send ;

: main ( -- )
   100 own !  'm' pad c!
   ['] in-hex one restart  ['] in-decimal two restart  one join two join cr . .
   own ? five . all ? common . table ? pad c@ emit cr
   ['] in-decimal one restart  one join drop cr
   ['] borrow two restart  own two send  receive 2drop own ? cr ;

\ output: 7 5 7 5 zz kk 3 z 7A 7A 3 k 107 107
\ output: 0 0 100 5 2 4 2 m
\ output: 7 5 kk 3 k 107 107
\ output: 100 11
\ only: host 32-bit, s360 token, s370bc indirect, 370xa subroutine, s390x subroutine !O0
\ beyond gforth
