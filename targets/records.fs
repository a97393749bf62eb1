\ The consoles that carry bytes unchanged: the run channel, and SCLP on its own.
\ A record is a kind, a length and up to 78 bytes; src/runner/channel.rs has the kinds.

80 constant (record-size)
78 constant (payload-size)
1 constant (stdout)
2 constant (stderr)
3 constant (input-request)
4 constant (report-bytes)
5 constant (poll-request)
0 constant (end-answer)
1 constant (unechoed-answer)

create (record) (record-size) allot
create (answer) (record-size) allot
: (length) ( -- u ) (record) 1+ c@ ;

(run-cards?) [if]
$0FC constant (reader)
$0FD constant (punch)
: (send) ( -- ) (record) (record-size) 1 (punch) (transfer) 2drop ;
: (receive) ( -- ) (answer) (record-size) 2 (reader) (transfer) 2drop ;
[then]

(run-sclp?) [if]
: (send) ( -- ) (record) (record-size) (sclp-write) ;
: (receive) ( -- ) (answer) (record-size) bounds do (sclp-key) i c! loop ;
[then]

(sclp?) [if]
: (send) ( -- ) (record) 2 + (length) (sclp-write) ;
[then]

: (flush) ( -- ) (length) if (send) 0 (record) 1+ c! then ;

\ A write that ends no line is sent at once only while there is credit. Each line end earns
\ one such write, and input earns them all, so prompts show and long lines stay quick.
1000 constant (full-credit)
create (credit) (full-credit) ,
create (line-ended?) 0 ,

: (put) ( char -- )
   dup 10 = if true (line-ended?) ! then
   (length) tuck (record) 2 + + c!
   1+ dup (record) 1+ c!  (payload-size) = if (flush) then ;

: (buffer) ( c-addr u kind -- )
   dup (record) c@ <> if (flush) then (record) c!
   bounds ?do i c@ (put) loop ;

: (show) ( -- )
   (line-ended?) @ if
      false (line-ended?) !  (credit) @ 1+ (full-credit) min (credit) !  (flush)
   else
      (credit) @ if -1 (credit) +! (flush) then
   then ;

target: (write) ( c-addr u -- ) (stdout) (buffer) (show) ;
target: (write-error) ( c-addr u -- ) (stderr) (buffer) (show) ;
: (report) ( c-addr u -- ) (report-bytes) (buffer) ;

: (before-input) ( -- ) (flush) (full-credit) (credit) ! ;

(sclp?) [if]

target: (key) ( -- char ) (before-input) (sclp-key) dup 13 = if drop 10 then ;
target: (key?) ( -- flag ) (before-input) (sclp-key?) ;
target: (echo?) ( -- flag ) true ;

[else]

create (taken) 0 ,
: (held?) ( -- flag ) (taken) @ (answer) 1+ c@ < ;

: (take-answer) ( -- ) (receive) 0 (taken) ! ;
: (ask) ( request -- ) (held?) if drop else (before-input) (record) c! (send) (take-answer) then ;

target: (key) ( -- char | -1 )
   (input-request) (ask)
   (held?) if (answer) 2 + (taken) @ + c@  1 (taken) +! else -1 then ;

target: (key?) ( -- flag ) (poll-request) (ask) (held?) (answer) c@ (end-answer) = or ;
target: (echo?) ( -- flag ) (answer) c@ (unechoed-answer) = ;

[then]
