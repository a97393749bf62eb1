\ The console, the clock and the heap in a program with contexts. Output is never interrupted;
\ KEY blocks only its own task.

: (key-blocks?) ( -- flag ) (key-lock) @ me = (in-routine?) @ 0= and ;

create (service-waiters) 0 , 0 ,

(typewriter?) (run-cards?) or [if]

: (console-block) ( number -- ioid ) (device-block) dup >console? on ;

(typewriter?) [if]
(typewriter) (console-block) dup constant (input-device) constant (output-device)

: (attention-status) ( device -- status ) drop (input-device) >unsolicited dup @ swap off ;
stands-for (status)
[else]
(reader) (console-block) constant (input-device)
(punch) (console-block) constant (output-device)
[then]

create (write-request) 1 (request-size) allot
create (read-request) 1 (request-size) allot

\ A read outlives a KEY that is cut short, and the next KEY takes it over.
shared variable (reading?)

: (start-console) ( c-addr u command ioid request -- )
   2>r (suppress-length) r@ (request-ccws) (ccw!)  r@ (request-ccws) 2r> 0 (start-request) ;

: (console-write) ( c-addr u command -- residual status )
   (output-device) (write-request) (start-console)  (output-device) (write-request) 0 (end-request) ;

: (console-read) ( c-addr u command -- residual status )
   (reading?) @ if drop 2drop else (input-device) (read-request) (start-console) then  (reading?) on
   (input-device) (read-request) (key-blocks?) (for-device) and (end-request)  (reading?) off ;

: (console-transfer) ( c-addr u command device -- residual status )
   drop dup 1 and if (console-write) else (console-read) then
   dup (no-device) = if drop (unit-check) then ;
stands-for (transfer)

: (next-key) ( -- char | -1 )
   [ (run-cards?) ] [if] (reading?) @ if (take-answer) then [then] solo (key) ;
: (next-key?) ( -- flag ) (reading?) @ if (input-device) >request @ 0= else solo (key?) then ;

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

: (next-key) ( -- char | -1 ) solo (key) ;
: (next-key?) ( -- flag ) solo (key?) ;

[then]

\ A 3215 cannot print while it reads.
: (enter-console) ( -- mode )
   (enter) [ (typewriter?) ] [if]
      (in-routine?) @ (sole) @ or 0= if (key-lock) (await-lock) (input-device) (for-device) (await-idle) then
   [then] ;

: (shared-write) ( c-addr u -- ) (enter-console) >r solo (write) r> (leave) ;  stands-for (write)
: (shared-write-error) ( c-addr u -- ) (enter-console) >r solo (write-error) r> (leave) ;
stands-for (write-error)

\ Before a 3215 starts to read, the others get a turn to print.
: (shared-key) ( -- char | -1 )
   [ (typewriter?) ] [if] (held?) 0= if pause then [then]
   (enter) >r (key-lock) (acquire) (next-key) (key-lock) (release) r> (leave) ;
stands-for (key)

: (shared-key?) ( -- flag ) (enter) >r (key-lock) @ if false else (next-key?) then r> (leave) ;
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

\ The address beside a token is that of the main task's copy.
: (own-body) ( xt -- a-addr )
   solo >body  dup (system-up) - (variables) within (in-routine?) @ 0= and
   if (system-up) - me >up @ + then ;
stands-for >body

: (kernel-text) ( n -- c-addr u ) dup (detailed?) if drop -2 then solo (exception-text) ;
stands-for (exception-text)
