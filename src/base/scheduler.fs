\ Task blocks, queues and the choice of the next task. Words that change them run between (ENTER)
\ and (LEAVE). The host needs no such guard, as it never pre-empts the library; targets/kernel.fs
\ replaces the words that differ on a machine.

private

-270 constant (deadlock)
-271 constant (cannot-wait)
-276 constant (wrong-object)
-280 constant (last-detailed)

\ The text of these exceptions lies where that of ABORT" does.
: (detailed?) ( n -- flag ) (last-detailed) (deadlock) 1+ within ;
: (detailed-text) ( n -- c-addr u ) dup (detailed?) if drop -2 then (exception-text) ;

: (fail) ( c-addr u n -- ) -rot (abort-message) 2! throw ;

\ Task blocks, semaphores and device blocks have a mark in their second cell.
: (mark@) ( x -- mark ) cell+ ['] @ catch if drop 0 then ;
target: (mark@) ( x -- mark ) cell+ @ ;

: (?marked) ( x mark c-addr u -- x )
   2>r over cell 1- and if drop true else over (mark@) <> then
   if 2r> (wrong-object) (fail) then 2rdrop ;

: (enter) ( -- mode ) 0 ;
: (leave) ( mode -- ) drop ;
: (raise) ( n -- ) throw ;
: (now) ( -- ud ) utime ;
: (rearm) ( -- ) ;
: (need-machine) ( -- ) (enter) drop (refuse) ;

\ Appends to a counted string what fits.
: (say) ( c-addr1 u c-addr2 -- ) >r 255 r@ c@ - min r> +place ;

0 constant (ended)
1 constant (ready)
2 constant (running)
3 constant (for-time)
4 constant (for-semaphore)
5 constant (for-message)
6 constant (for-mailbox)
7 constant (for-task)
8 constant (for-all)
9 constant (for-lock)
10 constant (for-device)
11 constant (for-transfer)             \ of its own channel program, which nothing cuts short

16 constant (mailbox-size)
$7A5C constant (task-mark)

\ A cid is the address of a task block. A queue is two cells: its first task and its last.
cell                      \ the next task in its queue
   field: >mark
   field: >queue
   field: >state
   field: >entry          \ the word to start at its next turn, if any
   field: >result
   field: >unreported     \ an exception that no JOIN has seen
   field: >alert          \ an exception to throw at its next turn
   2field: >message
   2field: >name-text
   2field: >due
   field: >up
   field: >key
   field: >sibling
   field: >pinned         \ its current block buffer
   2field: >joiners
   2field: >senders
   field: >mail-first
   field: >mail-count
   (mailbox-size) 2* cells +field >mail
constant /task

: (task,) ( c-addr u -- cid )
   /task ?allot  dup /task erase  (task-mark) over >mark !  dup >r >name-text 2! r> ;

create (main) s" main" (task,) >state (running) swap !

shared variable (current)  (main) (current) !
shared variable (started)  (main) (started) !     \ every task that has been started
shared variable (sole)                            \ the task that has run SINGLE
shared variable (slice)
shared variable (in-routine?)
create (ready-tasks) 0 , 0 ,
create (sleepers) 0 , 0 ,                         \ by rising >DUE

\ A lock is its owner and a queue. A task loses it when it is restarted or alerted.
create (key-lock) 0 , 0 , 0 ,
create (buffer-lock) 0 , 0 , 0 ,

: (enqueue) ( cid queue -- )
   2dup swap >queue !  over off
   dup @ if 2dup cell+ @ ! else 2dup ! then cell+ ! ;

: (unlink) ( cid -- )
   dup >queue @ 0= if drop exit then
   >r r@ >queue @ begin dup @ r@ <> while @ repeat
   r@ @ over !  r@ @ if drop else r@ >queue @ cell+ ! then  r> >queue off ;

: (wake) ( cid -- ) dup (unlink)  (ready) over >state !  (ready-tasks) (enqueue) ;
: (wake-all) ( queue -- ) begin dup @ ?dup while (wake) repeat drop ;

: (wake-due) ( ud -- )
   begin (sleepers) @ while 2dup (sleepers) @ >due 2@ d>= while (sleepers) @ (wake) repeat then 2drop ;

: (release) ( lock -- ) dup @ (current) @ = if dup off cell+ (wake-all) else drop then ;
: (release-locks) ( -- ) (key-lock) (release)  (buffer-lock) (release) ;

\ Ends a task's wait, unless the channel still works on its data.
: (disturb) ( cid -- ) dup >state @ (for-transfer) = if drop else (wake) then ;

: (alert) ( c-addr u n cid -- )
   >r r@ >alert !  r@ >message 2!  r@ >state @ (running) <> if r@ (disturb) then rdrop ;

: (alerted) ( -- )
   (release-locks)  (current) @ dup >message 2@ (abort-message) 2!  >alert dup @ swap off (raise) ;

: (awaited) ( state -- c-addr u )
   case
      (ready) of s"  is kept out by SINGLE" endof
      (for-semaphore) of s"  waits for a semaphore" endof
      (for-message) of s"  waits for a message" endof
      (for-mailbox) of s"  waits for room in a mailbox" endof
      (for-task) of s"  waits for a task to end" endof
      (for-lock) of s"  waits for the keyboard or the block buffers" endof
      s"  has stopped" rot
   endcase ;

: (others-alive?) ( -- flag )
   (started) @ begin dup while
      dup (current) @ <> over >state @ (ended) <> and 0= while >sibling @
   repeat then 0<> ;

create (deadlock-text) 256 allot

\ Nothing can ever run again: the main task has outlived the others, or there is a deadlock.
: (stuck) ( -- )
   (sole) off  (main) (current) !
   (main) >state @ (for-all) = (others-alive?) 0= and if (main) (wake) exit then
   (deadlock-text) >r  s" deadlock" r@ place
   (started) @ begin ?dup while
      dup >state @ if
         dup (started) @ = if s" : " else s" ; " then r@ (say)
         dup >name-text 2@ r@ (say)  dup >state @ (awaited) r@ (say)
      then >sibling @
   repeat
   r> count (deadlock) (main) (alert) ;

: (idle) ( -- )
   (sleepers) @ 0= if (stuck) exit then
   (sleepers) @ >due 2@ (now) d- 0 0 dmax 1000 ud/mod 1000. dmin drop swap 0<> - (plain-ms)
   (now) (wake-due) ;

: (next-ready) ( -- cid | 0 ) (sole) @ ?dup if dup >state @ (ready) = and else (ready-tasks) @ then ;

: (choose) ( -- cid )
   begin (next-ready) 0= while (idle) repeat
   (next-ready) dup (unlink)  (running) over >state !  dup (current) ! ;

\ Lets the next task run. The caller has put itself in a queue, or has ended.
: (yield) ( -- )
   (sleepers) @ if (now) (wake-due) then
   (current) @ >state @ (ended) =  (choose) dup (main) <> and
   (current) @ >entry @ 0<> (switch)
   (current) @ >alert @ if (alerted) then ;

: (?may-wait) ( -- )
   (in-routine?) @ if s" a service routine cannot wait" (abort-message) 2! (cannot-wait) (raise) then ;

: (suspend) ( state -- ) (?may-wait) (current) @ >state ! (yield) ;
: (block) ( queue state -- ) (?may-wait) (current) @ rot (enqueue) (suspend) ;

: (await-lock) ( lock -- ) begin dup @ while dup cell+ (for-lock) (block) repeat drop ;
: (acquire) ( lock -- ) dup (await-lock) (current) @ swap ! ;

: (sleep) ( u -- )
   (enter) >r (?may-wait)
   0 max 1000 um* (now) d+ (current) @ >due 2!
   (sleepers) begin dup @ while dup @ >due 2@ (current) @ >due 2@ d<= while @ repeat then
   dup @ (current) @ !  (current) @ swap !  (sleepers) (current) @ >queue !
   (rearm) (for-time) (suspend) r> (leave) ;
