\ A store into what is not its own throws in the guilty task alone.
task owner  task vandal  task bystander
variable own
shared variable common
rom create fixed 5 , ram

: keep ( -- ) 11 22 sp@ cell+ vandal send  own vandal send  receive 2drop . . own ? ;
: smash ( addr -- ) 99 swap ! ;
: try ( addr -- ) ['] smash catch . drop ;
: attack ( -- )
   receive drop try  receive drop try  receive drop try
   fixed try  ['] keep try  256 try
   1 common +!  8 allocate throw smash  receive drop smash ." never" ;
: count-up ( -- ) 3 0 do pause 1 common +! 1 own +! loop own ? ;

: main ( -- )
   ['] keep owner restart  ['] attack vandal restart  pause own vandal send pause cr
   ['] count-up bystander restart  sp@ vandal send
   vandal join .  bystander join .  0 owner send  owner join .  common ? own ? cr ;

\ options: --secure-tasks
\ output: -9 -9 -9 -9 -9 -9
\ output: -9 3 0 22 11 0 0 4 0
\ only: s360 direct, s370bc token, s370 subroutine, 370xa indirect, e390 direct, s390 token, s390x subroutine !O0
\ beyond gforth
