\ The cells that a service routine leaves do not lend their types to those of the interrupted task.
create one 1 ,
shared variable ticks

: zeros ( u -- 0 ... ) 0 ?do 0 loop ;
: drops ( x ... u -- ) 0 ?do drop loop ;
: tick ( code -- x x x ) 1 ticks +! 7 8 ;

: main ( -- )
   ['] tick external-class int-set  500 timer-every
   begin one 3 zeros 3 drops @ 1 <> throw  ticks @ 100 > until ." done" cr ;

\ options: --checked
\ output: done
\ only: s370 direct, s390x subroutine !O0 hercules
\ beyond gforth
