\ A routine's THROW can come at any instruction, and spoils nothing that lies outside the CATCH.
variable sink
scoped-variable level
shared variable armed
shared variable spoiled

: time-out ( code -- ) drop armed @ if armed off 99 throw then ;
: spin ( -- ) 0 {: count :} 20000 timer-after armed on begin count 1+ to count count 7 * sink ! again ;

: deepen ( -- ) 1 level +! ;
: nest ( -- )
   11 {: kept :} armed on
   begin ['] deepen catch  kept 11 <> level @ 7 <> or if 1 spoiled +! then throw again ;

: main ( -- )
   ['] time-out external-class int-set
   11 22 33 ['] spin catch . . . . cr
   7 level !  100 timer-every
   200 0 do ['] nest catch 99 <> if 1 spoiled +! then loop  spoiled ? level ? cr ;

\ output: 99 33 22 11
\ output: 0 7
\ only: s360 direct, s370 subroutine, e390 token, s390 subroutine, s390x subroutine !O0
\ beyond gforth
