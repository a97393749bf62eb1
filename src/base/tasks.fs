\ Tasks, messages and semaphores.

include scheduler.fs

private

: (?task) ( cid -- cid ) (task-mark) s" not a task" (?marked) ;

: (empty-mailbox) ( cid -- ) dup >mail-count off  >senders (wake-all) ;
: (mail-slot) ( u cid -- a-addr )
   tuck >mail-first @ + (mailbox-size) 1- and 2* cells swap >mail + ;

\ Forgets what belongs to a task's present run.
: (detach) ( cid -- ) dup (sole) @ = if (sole) off then  dup >alert off  (empty-mailbox) ;

: (end-task) ( n -- )
   (enter) drop  (release-locks)  (current) @ >r
   dup r@ >result !  r@ >unreported !  (abort-message) 2@ r@ >message 2!
   r@ (detach)  (ended) r@ >state !  r> >joiners (wake-all)  (yield) ;

: (run-entry) ( xt -- ) 0 (raise) execute depth 0< -4 and throw ;
: (run-task) ( -- )
   (release-locks)  (current) @ >entry dup @ swap off  ['] (run-entry) catch (end-task) ;

: (enlist) ( cid -- )
   (started) begin dup @ while 2dup @ = if 2drop exit then @ >sibling repeat ! ;

: (tasks-begin) ( -- ) (use-tasks) ;
: (slice-changed) ( -- ) (slice) @ (host-slice) ;

$5E3A constant (semaphore-mark)
: (?semaphore) ( sem -- sem ) (semaphore-mark) s" not a semaphore" (?marked) ;
: >waiting ( sem -- queue ) 2 cells + ;

: (say-digits) ( -n c-addr -- )
   >r 10 /mod ?dup if r@ recurse then negate s" 0123456789" drop + 1 r> (say) ;

: (report-failure) ( cid -- )
   (deadlock-text) {: cid text :}
   s" uncaught exception " text place
   cid >unreported @ dup 0< if s" -" text (say) else negate then text (say-digits)
   s"  in task " text (say)  cid >name-text 2@ text (say)  text count (write-error)
   cid >message 2@ (abort-message) 2!  cid >unreported @ (detailed-text)
   dup if s" : " (write-error) then (write-error)  newline (write-error)  cid >unreported off ;

: (report-failures) ( -- )
   (started) @ begin ?dup while dup >unreported @ if dup (report-failure) then >sibling @ repeat ;

\ What the host runs for (BYE) and (KEY) once it has tasks.
: (host-bye) ( n -- ) (report-failures) (halt) ;
: (host-key) ( -- char | -1 ) begin (others-alive?) while (key?) 0= while 2 (sleep) repeat then (plain-key) ;

public

: task ( "name" -- ) create latestxt name>string (task,) (context) ;
: me ( -- cid ) (current) @ ;

: restart ( xt cid -- )
   (?task) dup (main) = -21 and throw  over 0= -9 and throw
   (enter) >r (tasks-begin)
   tuck >entry !  dup (enlist)  dup >state @ if dup (detach) then
   dup >unreported off  dup (disturb)
   me = (in-routine?) @ 0= and if (yield) then r> (leave) ;

: pause ( -- )
   (enter) >r  (sole) @ (in-routine?) @ or 0= if me (wake) (yield) then  r> (leave) ;

: stop ( -- )
   (enter) >r (?may-wait)
   me (main) <> if 0 (end-task) then
   (sole) off (for-all) (suspend) r> (leave) bye ;

: join ( cid -- n )
   (?task) (enter) >r
   begin dup >state @ while dup >joiners (for-task) (block) repeat
   dup >unreported off  dup >result @ if dup >message 2@ (abort-message) 2! then
   >result @ r> (leave) ;

: single ( -- ) me (sole) ! ;
: multi ( -- ) (sole) off ;
: time-slice ( microseconds -- ) (enter) >r 0 max (slice) ! (slice-changed) r> (leave) ;

: send ( x cid -- )
   (?task) (enter) >r
   begin dup >mail-count @ (mailbox-size) = while dup >senders (for-mailbox) (block) repeat
   >r me r@ >mail-count @ r@ (mail-slot) 2!  1 r@ >mail-count +!
   r@ >state @ (for-message) = if r@ (wake) then rdrop r> (leave) ;

: receive ( -- x cid )
   (enter) >r (?may-wait)
   begin me >mail-count @ 0= while (for-message) (suspend) repeat
   0 me (mail-slot) 2@  1 me >mail-first +!  -1 me >mail-count +!
   me >senders (wake-all) r> (leave) ;

: message? ( -- flag ) me >mail-count @ 0<> ;

: semaphore ( "name" -- ) create 0 , (semaphore-mark) , 0 , 0 , ;

: wait ( sem -- )
   (?semaphore) (enter) >r
   dup @ 0> if -1 swap +! else >waiting (for-semaphore) (block) then r> (leave) ;

: signal ( sem -- )
   (?semaphore) (enter) >r
   dup >waiting @ ?dup if nip (wake) else 1 swap +! then r> (leave) ;

private

\ The host goes on in the main task when a run has been cut short.
: (take-over) ( -- )
   me (main) <> if me (detach) me (unlink) (ended) me >state ! then
   (main) (unlink)  (running) (main) >state !  (main) (current) ! ;
