\ One task stores into the stack of another. With --secure-tasks it is stopped, and the other
\ goes on unharmed; without, the balance is lost.
\
\    xforth run protected.fs --secure-tasks

task banker
task thief

: keep ( -- )
   100 0  sp@ cell+ thief send  thief join 2drop
   ." the balance is " . cr ;

: steal ( -- ) 0 receive drop ! ;

: main ( -- )
   ['] keep banker restart  ['] steal thief restart
   banker join throw
   thief join ?dup if ." the thief was stopped by exception " . else ." the thief got away" then cr ;
