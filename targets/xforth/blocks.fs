\ The Block word set, on an FBA disk. All tasks share the buffers, and the one that a task has
\ last asked for stays where it is.

require xforth/devices.fs

1024 constant /block
16 constant (buffer-count)

0
   field: >block-number
   field: >assigned?
   field: >updated?
   field: >last-use
   /block +field >contents
constant /buffer

create (buffers) (buffer-count) /buffer * dup ?allot swap erase
: (buffer-bounds) ( -- limit start ) (buffers) (buffer-count) /buffer * bounds ;

$110 device disk
shared variable (disk)  disk (disk) !
shared variable (disk-blocks)          \ 0 until the disk has been asked
shared variable (uses)

\ Those that have waited for the buffers get their turn before this task can ask again.
: (exclusively) ( i*x xt -- j*x )
   (enter) (buffer-lock) (acquire) (leave)  catch
   (enter) (buffer-lock) cell+ @ swap (buffer-lock) (release) (leave)  if pause then  throw ;

: (pinned-by-another?) ( buffer -- flag )
   (started) @ begin dup while
      2dup >pinned @ = over me <> and over >state @ (ended) <> and 0= while >sibling @
   repeat then nip 0<> ;

: (block-sectors) ( buffer -- addr sector u ioid ) dup >contents swap >block-number @ 2* 2 (disk) @ ;

1 constant (being-saved)

\ The buffer stays updated if the write fails or is cut short, or if an UPDATE comes during it.
: (save) ( buffer -- )
   >r r@ >updated? @ if
      (being-saved) r@ >updated? !  r@ (block-sectors) write-sectors
      (enter) r@ >updated? @ (being-saved) <> r@ >updated? ! (leave)
   then rdrop ;

: (holder) ( u -- buffer | 0 )
   (buffer-bounds) do
      dup i >block-number @ = i >assigned? @ and if drop i unloop exit then
   /buffer +loop drop 0 ;

: (oldest) ( -- buffer )
   0 (buffer-bounds) do
      i (pinned-by-another?) 0= if
         dup if i >last-use @ over >last-use @ - 0< else true then if drop i then
      then
   /buffer +loop dup 0= -33 and throw ;

: (?block-number) ( u -- u )
   (disk-blocks) @ 0= if (disk) @ disk-sectors 2/ (disk-blocks) ! then
   dup (disk-blocks) @ u>= -35 and throw ;

: (assign) ( u read? -- a-addr )
   {: number read :}
   number (holder) ?dup 0= if
      number (?block-number) (oldest) >r
      r@ (save)  r@ >assigned? off  r@ >block-number !
      read if r@ (block-sectors) read-sectors then  r@ >assigned? on r>
   then
   1 (uses) +!  (uses) @ over >last-use !  dup me >pinned !  >contents ;

: (save-all) ( -- ) (buffer-bounds) do i (save) /buffer +loop ;

: (empty-all) ( -- )
   me >pinned off
   (buffer-bounds) do i (pinned-by-another?) 0= if i >assigned? off i >updated? off then /buffer +loop ;

: (flush-all) ( -- ) (save-all) (empty-all) ;

public

variable blk
variable scr

: block ( u -- a-addr ) true ['] (assign) (exclusively) ;
: buffer ( u -- a-addr ) false ['] (assign) (exclusively) ;
: update ( -- ) me >pinned @ ?dup if >updated? on then ;
: save-buffers ( -- ) ['] (save-all) (exclusively) ;
: empty-buffers ( -- ) ['] (empty-all) (exclusively) ;
: flush ( -- ) ['] (flush-all) (exclusively) ;

: block-device ( ioid -- ) (?device) flush (disk) ! (disk-blocks) off ;

: list ( u -- )
   dup block drop  dup scr !  cr ." Screen " dup dec. cr
   16 0 do
      base @ decimal i 2 .r base ! space  dup block i 64 * + 64 -trailing type cr
   loop drop ;

private
\ Each line is copied, as interpreting it may take the buffer away.
: (load-lines) ( i*x u c-addr -- j*x )
   {: number line :}
   16 0 do number blk !  number block i 64 * + line 64 move  line 64 evaluate loop ;
public

: load ( i*x u -- j*x )
   dup 0= -35 and throw
   blk @ 64 allocate throw {: outer line :}
   line ['] (load-lines) catch  outer blk !  line free throw throw ;

: thru ( i*x u1 u2 -- j*x ) 1+ swap u+do i load loop ;
