\ The console, the clock and the heap in a program with contexts. Output is never interrupted;
\ KEY blocks only its own task.

: (key-blocks?) ( -- flag ) (key-reader) @ me = (in-routine?) @ 0= and ;
: (await-key-reader) ( -- ) begin (key-reader) @ while (key-waiters) (for-device) (block) repeat ;

create (service-waiters) 0 , 0 ,

(typewriter?) (run-cards?) or [if]

: (console-block) ( number -- ioid ) (device-block) dup >console? on ;

(typewriter?) [if]
(typewriter) (console-block) constant (typewriter-block)
: (console-device) ( number -- ioid ) drop (typewriter-block) ;

: (attention-status) ( device -- status ) (console-device) >unsolicited dup @ swap off ;
stands-for (status)
[else]
(reader) (console-block) constant (reader-block)
(punch) (console-block) constant (punch-block)
: (console-device) ( number -- ioid ) (reader) = if (reader-block) else (punch-block) then ;
[then]

: (console-transfer) ( c-addr u command device -- residual status )
   (console-device) >r  dup 1 and 0= (key-blocks?) and >r
   (suppress-length) (own-ccws) (ccw!)  (own-ccws) r> r> swap (run-io)
   dup (no-device) = if drop (unit-check) then ;
stands-for (transfer)

[else]

\ A pending alarm would keep the service signal out.
: (brief-service) ( -- )
   (comparator-mask) (toggle-control)  solo (await-service)  (comparator-mask) (toggle-control)
   (event-pending?) if (service-waiters) (wake-all) then ;
stands-for (await-service)

: (patient-key) ( -- char )
   begin (key-blocks?) while (sclp-key?) 0= while
      (event-pending?) 0= if (service-waiters) (for-device) (block) then
   repeat then solo (sclp-key) ;
stands-for (sclp-key)

[then]

\ A 3215 cannot print while it reads.
: (enter-console) ( -- mode )
   (enter) [ (typewriter?) ] [if] (in-routine?) @ 0= if (await-key-reader) then [then] ;

: (shared-write) ( c-addr u -- ) (enter-console) >r solo (write) r> (leave) ;  stands-for (write)
: (shared-write-error) ( c-addr u -- ) (enter-console) >r solo (write-error) r> (leave) ;
stands-for (write-error)

: (shared-key) ( -- char | -1 )
   (enter) >r (await-key-reader)  me (key-reader) !  solo (key)  me (release-key) r> (leave) ;
stands-for (key)

: (shared-key?) ( -- flag ) (enter) >r (key-reader) @ if false else solo (key?) then r> (leave) ;
stands-for (key?)

: (shared-bye) ( n -- ) (enter) drop (in-routine?) on (report-failures) solo (bye) ;  stands-for (bye)
: (shared-ms) ( u -- ) (enter) (flush) (leave) (sleep) ;  stands-for ms
: (shared-utime) ( -- ud ) (enter) >r solo utime r> (leave) ;  stands-for utime

shared variable (heap-mode)
: (hush) ( -- ) (quiet-mode) (heap-mode) ! ;  stands-for (lock-heap)
: (unhush) ( -- ) (heap-mode) @ (leave) ;  stands-for (unlock-heap)

: (own-pad) ( -- c-addr ) solo pad (in-area) ;  stands-for pad
: (own-hold-area) ( -- c-addr ) solo hold-area (in-area) ;  stands-for hold-area
: (own-digit-area) ( -- c-addr ) solo digit-area (in-area) ;  stands-for digit-area
: (own-held) ( -- a-addr ) solo held (in-area) ;  stands-for held
: (own-emitted) ( -- c-addr ) solo emitted (in-area) ;  stands-for emitted

: (kernel-text) ( n -- c-addr u ) dup (detailed?) if drop -2 then solo (exception-text) ;
stands-for (exception-text)
