\ The kernel: it builds the contexts, serves interruptions and dispatches tasks.
\
\    | variables |▒| frames |▒| return |▒| data |▒|      one context; ▒ is a guard page
\    UP
\
\ The kernel's own context lends its stacks and transient areas to service routines. Its variables
\ keep their build-time values, from which each task's are set up.

include contexts.fs
include interrupts.fs
include device-blocks.fs
include shared-console.fs

: (nothing) ( -- ) ;
stands-for (need-machine)  stands-for (tasks-begin)
: (target-now) ( -- ud ) (clock) ;  stands-for (now)

-275 constant (machine-check)
$10 constant (open-key)
$08 constant (guard-key)
16 cells constant (slack)

: (whole-pages) ( u1 -- u2 ) (key-page) naligned ;
: (copy-variables) ( up1 up2 -- ) (variables) over - >r tuck + -rot + swap r> move ;

\ With --secure-tasks, only the running task's pages have the key in which Forth runs.
(secure?) [if]
: (key-variables) ( up key -- ) >r (variables) nip (whole-pages) r> (set-keys) ;

: (key-context) ( up key -- )
   2dup (key-variables)
   3 0 do over i swap (stack-cells) @ swap @ (slack) + over - 2 pick (set-keys) loop 2drop ;

shared variable (unlocked)  (main) (unlocked) !

: (unlock) ( cid -- )
   dup (unlocked) @ = if drop exit then
   (unlocked) @ dup >up @ swap >key @ (key-context)
   dup (unlocked) !  >up @ (open-key) (key-context) ;

: (key-routine) ( key -- )
   (kernel-up) over (key-context)
   (unlocked) @ (main) = if drop else (system-up) swap (key-variables) then ;
[else]
: (key-context) ( up key -- ) 2drop ;
: (unlock) ( cid -- ) drop ;
: (key-routine) ( key -- ) drop ;
[then]

: (guard-below) ( addr1 -- addr2 ) (key-page) - dup (key-page) (guard-key) (set-keys) ;

\ Cuts a context from the end of free storage. Its definition is a cid, a key and three sizes.
: (build-context) ( a-addr -- )
   (anchors) nip nip {: definition top :}
   top @ (key-page) negate and (guard-below)
   dup 3 0 do definition i 2 + cells + @ - (key-page) - loop (variables) nip (whole-pages) - {: up :}
   3 0 do
      dup (slack) - i up (stack-cells) drop !
      definition i 2 + cells + @ -  dup i up (stack-cells) nip !  (guard-below)
   loop drop
   up top !  up definition cell+ @ 4 lshift (key-context)
   definition @ ?dup if
      up over >up !  definition cell+ @ 4 lshift swap >key !
   else up (adopt)  (system-up) up (copy-variables) then ;

: (victim) ( -- cid ) me >state @ (running) = if me else (main) then ;

shared variable (served-class)
shared 2variable (served-data)
shared variable (first-base)

: (call-routine) ( i*x -- j*x )
   (home-mode) (served-class) @ >r
   r@ restart-class <> if (served-data) 2@ r@ program-class <> r@ io-class <> and if nip then then
   r> (class) >routine @ execute ;

\ What it changes of the main task's state is put back.
: (run-routine) ( -- )
   base @ (abort-message) 2@ 2>r >r  (first-base) @ base !
   [ (checked?) ] [if] (types) @ >r [then]
   ['] (call-routine) catch (enter) drop
   [ (checked?) ] [if] r> (types) ! [then]
   ?dup if (abort-message) 2@ rot (victim) (alert) then
   r> base !  2r> (abort-message) 2! ;

: (serve-class) ( x1 x2 class -- )
   (served-class) !  (served-data) 2!
   (in-routine?) on  (kernel-up) (system-up) - (area-offset) !  (open-key) (key-routine)
   ['] (run-routine) (as-system)
   (in-routine?) off  (area-offset) off  0 (key-routine) ;

: (serve-held) ( -- )
   begin (any-held?) @ while
      (any-held?) off
      (classes) 0 do
         begin i (class) >held-count @ i (served?) and while
            0 i (class) (held-slot) 2@  1 i (class) >held-first +!  -1 i (class) >held-count +!
            i (serve-class)
         repeat
      loop
   repeat ;

: (serve-timed) ( -- ) (serve-held)  (timing?) @ 0= if (next-period) then (rearm) ;

\ In the basic-control mode, an interruption's code lies in its old PSW.
: (external-code) ( -- u ) [ (bc?) ] [if] $1A [else] $86 [then] w@ ;
: (svc-code) ( -- u ) [ (bc?) ] [if] $22 [else] $8A [then] w@ ;
: (program-code) ( -- u ) [ (bc?) ] [if] $2B [else] $8F [then] c@ ;

: (note-external) ( -- )
   (external-code) case
      timer-code of (tick) endof
      [ (sclp?) (run-sclp?) or ] [if] (service-signal) of (service-waiters) (wake-all) endof [then]
      0 over external-class (hold)
   endcase ;

: (note-machine-check) ( -- )
   machine-check-class (class) >routine @ if 0 $E8 l@ machine-check-class (hold)
   else s" machine check" (machine-check) (victim) (alert) then ;

\ Takes note of an interruption that no instruction has caused.
: (note) ( class -- )
   case
      external-class of (note-external) endof
      io-class of (note-io) endof
      restart-class of 0 0 restart-class (hold) endof
      machine-check-class of (note-machine-check) endof
   endcase ;

: (await-and-note) ( -- ) false (await) (note)  (any-held?) @ if (rearm) then ;
' (await-and-note) is (await-io)

: (hope?) ( -- flag )
   (sleepers) @ external-class (served?) or io-class (served?) or restart-class (served?) or
   (started) @ begin ?dup while dup >state @ (for-device) >= rot or swap >sibling @ repeat 0<> ;

: (wait-for-work) ( -- )
   (hope?) 0= if (stuck) exit then
   (slicing?) @ if (slicing?) off (rearm) then
   true (await) (note) (serve-timed) ;
stands-for (idle)

: (dispatch) ( cid -- )
   >r  (preempt?) off  (slice) @ (slicing?) @ 0= and if (restart-slice) then
   r@ >entry @ if
      (kernel-up) r@ >up @ (copy-variables)  ['] (run-task) r@ >up @ (begin)
   else
      r@ >alert @ if ['] (alerted) r@ >up @ (divert) then
   then
   r@ (unlock)  r> >up @ (resume) ;

: (serve-program) ( -- )
   program-class (served?) 0= if me >up @ (resume-failing) then
   me >up @ (saved-state) drop (program-code) program-class (serve-class) ;

: (serve-svc) ( -- )
   svc-class (served?) if 0 (svc-code) svc-class (serve-class) else 0 0 -21 me (alert) then ;

: (interruption) ( class -- )
   >r
   r@ program-class = if (serve-program) then
   r@ svc-class = if (serve-svc) then
   r@ (note)  r> external-class = (any-held?) @ or if (serve-timed) then
   me >state @ (running) = (preempt?) @ and (sole) @ 0= and if me (wake) then
   me >state @ (running) = if me else (choose) then (dispatch) ;

: (start-contexts) ( -- )
   ['] (interruption) ['] (end-task) (install)
   (system-up) (main) >up !  base @ (first-base) !
   (context-definitions) 5 * cells bounds do i (build-context) 5 cells +loop
   [ (secure?) ] [if] 0 (key-page) 0 (set-keys) [then]
   (open-devices) (restart-slice) (home-mode) ;

: (start-with-contexts) ( -- ) (start-contexts) (entry) ;  stands-for (start)
