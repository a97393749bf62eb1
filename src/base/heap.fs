\ The Memory-Allocation word set.
\
\ Blocks lie end to end from (HEAP) to (HEAP-TOP), beyond which all is free.
\
\    in use:  | size, flags | the user's cells ...              |
\    free:    | size, flags | next | link to it | ...    | size |
\
\ No two free blocks touch, and none touches the top. Each is in the bin for its size.

private

shared variable (heap-top)  (heap) (heap-top) !
shared variable filled-bins            \ a bit for each bin that may hold a block
create bins  31 cells allot  bins 31 cells erase

\ Tasks set these to keep one another out.
defer (lock-heap)    ' noop is (lock-heap)
defer (unlock-heap)  ' noop is (unlock-heap)

\ While loading, what a freed block held must not keep words and data in the program.
: scrub ( addr u -- ) erase ;
target: scrub ( addr u -- ) 2drop ;

1 constant used-bit
2 constant after-free-bit
2 cells constant granule
4 cells constant least-size

: block-size ( block -- u ) @ -4 and ;
: following ( block1 -- block2 ) dup block-size + ;
: size-for ( u1 -- u2 ) [ cell granule + 1- ] literal + granule negate and least-size max ;

\ Sizes under 16 granules have a bin each; then there is one for each power of two.
: bin# ( u -- n )
   [ cell 4 = ] [if] 3 [else] 4 [then] rshift
   dup 16 < ?exit
   11 swap begin dup while 2/ 1 under+ repeat drop 30 min ;

: unlink ( block -- )
   cell+ dup >r 2@ 2dup swap !
   dup if 2 cells + ! else 2drop then  r> granule scrub ;

\ Takes a free block out of its bin.
: unbin ( block -- ) dup unlink following cell- cell scrub ;

: bin ( block u -- )
   2dup swap !  2dup + 2dup cell- !  dup @ after-free-bit or swap !
   bin# 1 over lshift filled-bins @ or filled-bins !
   cells bins + {: block head :}
   head @ if block cell+ head @ 2 cells + ! then
   head head @ block cell+ 2!  block head ! ;

\ Frees u bytes that follow a block in use.
: release ( block u -- )
   2dup + dup (heap-top) @ = if 2drop (heap-top) ! exit then
   dup @ used-bit and if drop else dup unbin dup block-size swap cell scrub + then bin ;

\ Cuts a block in use down to u bytes, if the rest is enough for a block.
: trim ( block u -- )
   over block-size over - dup least-size < if drop 2drop exit then
   >r over r@ negate swap +! + r> release ;

: mark-previous-used ( block -- ) dup @ after-free-bit invert and swap ! ;

: first-fit ( u head -- block | 0 )
   begin @ dup while 2dup block-size > while cell+ repeat then nip ;

: from-bins ( u -- block | 0 )
   dup bin# {: size n :}
   begin filled-bins @ n rshift while
      n cells bins + dup @ 0= if filled-bins @ 1 n lshift invert and filled-bins ! then
      size swap first-fit ?dup if
         dup unbin  used-bit over +!  dup following mark-previous-used  dup size trim exit
      then 1 +to n
   repeat 0 ;

: room ( -- n ) (storage-end) (heap-top) @ - ;

: from-top ( u -- block | 0 )
   dup room > if drop 0 exit then
   (heap-top) @ over used-bit or over ! swap (heap-top) +! ;

: too-large? ( u -- flag ) [ max-n 1 rshift ] literal u> ;

: (allocate) ( u -- a-addr | 0 )
   dup too-large? if drop 0 exit then
   size-for dup from-bins dup if nip else drop from-top then dup if cell+ then ;

: in-use? ( a-addr -- flag )
   dup (heap) u> over (heap-top) @ u< and over cell 1- and 0= and
   if cell- @ used-bit and 0<> else drop false then ;

: (free) ( a-addr -- )
   cell- dup @ >r  dup block-size  2dup scrub  0 2 pick !
   r> after-free-bit and if over cell- @ tuck + -rot - dup unbin swap then release ;

\ Gives a block u bytes without moving it, if that can be done.
: resize-in-place ( block u -- flag )
   over following {: block size neighbour :}
   size block block-size - {: more :}
   more 0> if
      neighbour (heap-top) @ = if
         more room > if false exit then
         more block +!  more (heap-top) +!  true exit
      then
      neighbour @ used-bit and neighbour block-size more < or if false exit then
      neighbour unbin  neighbour block-size block +!  block following mark-previous-used
   else
      more negate least-size >= if block size + more negate scrub then
   then block size trim true ;

: (resize) ( a-addr1 u -- a-addr2 | 0 )
   dup too-large? if 2drop 0 exit then
   over cell- over size-for resize-in-place if drop exit then
   (allocate) dup if 2dup over cell- block-size cell- move swap (free) else nip then ;

public

: allocate ( u -- a-addr ior ) (lock-heap) (allocate) (unlock-heap) dup 0= -59 and ;

: free ( a-addr -- ior )
   dup 0= ?exit
   (lock-heap) dup in-use? if (free) 0 else drop -60 then (unlock-heap) ;

: resize ( a-addr1 u -- a-addr2 ior )
   over 0= if nip allocate exit then
   (lock-heap) over in-use? if over swap (resize) else drop 0 then (unlock-heap)
   dup if nip 0 else drop -61 then ;
