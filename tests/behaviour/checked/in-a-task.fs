\ Each task keeps the types of its own cells across a switch.
create target 100000 allot
: imitation ( -- n ) 0 begin 1024 + dup target > until ;
task careless   task careful

: use ( x -- ) >r pause r> c@ drop ;
: with-address ( -- ) target ['] use catch . ;
: slip ( -- ) imitation use ;
: with-number ( -- ) ['] slip catch . ;
: main ( -- )
   ['] with-number careless restart  ['] with-address careful restart
   careless join drop  careful join drop ;

\ options: --checked
\ output: -9 0
\ beyond gforth: it has no types
