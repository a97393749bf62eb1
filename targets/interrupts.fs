\ Service routines, and the one alarm that serves MS, the time slice and the program's timer.

public
0 constant restart-class
1 constant external-class
2 constant svc-class
3 constant program-class
4 constant machine-check-class
5 constant io-class
(has-system370?) [if] $1004 [else] $0080 [then] constant timer-code
private

6 constant (classes)
16 constant (most-held)

\ An interruption's data waits here until its routine can run.
0
   field: >routine
   field: >off?
   field: >held-first
   field: >held-count
   (most-held) 2* cells +field >held
constant /class

create (class-table) (classes) /class * dup ?allot swap erase
shared variable (any-held?)
shared variable (preempt?)

: (class) ( class -- addr ) dup (classes) u< 0= -24 and throw  /class * (class-table) + ;
: (served?) ( class -- flag ) (class) dup >routine @ 0<> swap >off? @ 0= and ;
: (held-slot) ( u addr -- a-addr ) tuck >held-first @ + (most-held) 1- and 2* cells swap >held + ;

: (hold) ( x1 x2 class -- )
   (class) >r  r@ >routine @ 0<> r@ >held-count @ (most-held) < and if
      r@ >held-count @ r@ (held-slot) 2!  1 r@ >held-count +!  (any-held?) on
   else 2drop then rdrop ;

(has-system370?) 0= [if]
\ The clock is the last reading less the timer, so the two move together.
: (alarm) ( ud -- )
   (clock) d- 0 0 dmax drop 48 625 */ 1+
   dup (interval-timer) @ - (last-reading) +!  (interval-timer) ! ;
[then]

\ A shorter period could leave the tasks no time between two interruptions.
100 constant (shortest-period)
1000000000 constant (longest-alarm)

shared variable (slicing?)
shared 2variable (slice-due)
shared variable (timing?)
shared variable (timer-period)
shared 2variable (timer-due)

: (from-now) ( u -- ud ) 0 (clock) d+ ;
: (timer-live?) ( -- flag ) (timing?) @ external-class (class) >off? @ 0= and ;

: (set-alarm) ( -- )
   (any-held?) @ 0= (longest-alarm) and (from-now)
   (sleepers) @ ?dup if >due 2@ dmin then
   (slicing?) @ if (slice-due) 2@ dmin then
   (timer-live?) if (timer-due) 2@ dmin then (alarm) ;
stands-for (rearm)

: (new-slice) ( -- ) (slice) @ dup 0<> (slicing?) !  (shortest-period) max (from-now) (slice-due) 2! ;
: (restart-slice) ( -- ) (new-slice) (rearm) ;  stands-for (slice-changed)

\ A period that has been missed is left out.
: (next-period) ( -- )
   (timer-period) @ 0= if exit then
   (timing?) on  (timer-due) 2@ (timer-period) @ m+
   2dup (clock) d<= if 2drop (timer-period) @ (from-now) then (timer-due) 2! ;

: (tick) ( -- )
   (clock) 2dup (wake-due)
   (slicing?) @ if 2dup (slice-due) 2@ d>= if (preempt?) on (new-slice) then then
   (timer-due) 2@ d>= (timer-live?) and if (timing?) off  0 timer-code external-class (hold) then ;

: (start-timer) ( u period -- )
   (need-machine) (enter) >r
   (timer-period) !  (from-now) (timer-due) 2!  (timing?) on  (rearm) r> (leave) ;

: (routines-changed) ( -- ) (need-contexts) ;
: (serve-now) ( -- ) (any-held?) on (rearm) (in-routine?) @ 0= if (yield) then ;
stands-for (routines-changed)

variable (defined-class)

public

: int-set ( xt class -- )
   (class) (enter) >r dup >held-count off >routine ! (routines-changed) r> (leave) ;
: int-remove ( class -- ) 0 swap int-set ;
: int-on ( class -- ) (class) (enter) >r >off? off (routines-changed) r> (leave) ;
: int-off ( class -- ) (class) >off? on ;
: ipreempt ( -- ) (in-routine?) @ if (preempt?) on else pause then ;

: isr ( class -- ) latestxt swap int-set ;
: interrupt ( class "name" -- ) dup (class) drop (defined-class) ! : ;
: end-interrupt ( -- ) postpone ; (defined-class) @ isr ; immediate compile-only

: timer-after ( microseconds -- ) 0 max 0 (start-timer) ;
: timer-every ( microseconds -- ) (shortest-period) max dup (start-timer) ;
: timer-off ( -- ) (enter) (timing?) off (timer-period) off (leave) ;

: svc ( u -- ) (need-machine) (svc) ;
: interrupted-register ( u -- a-addr ) (need-machine) 15 and cells me >up @ (saved-state) nip + ;
