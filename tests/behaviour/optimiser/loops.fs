\ Counted loops at the edges, where a count or an overflow stands in for the standard's test.

-1 1 rshift constant max-int   max-int invert constant min-int
: turns ( limit start step -- n )  0 swap 2swap do  swap 1+ swap  dup +loop drop ;
: by-4 ( limit start -- n )  0 -rot do 1+ 4 +loop ;
: by-3 ( limit start -- n )  0 -rot do 1+ 3 +loop ;
: down-2 ( limit start -- n )  0 -rot do 1+ -2 +loop ;
: wrapping ( -- n )  0  min-int 2 + max-int 2 - do 1+ loop ;
: left-early ( -- n )  0  0 0 do  1+  i 5 = if leave then  loop ;
: skipping ( -- )  10 0 do  i .  r> 2 + >r  i 8 > if leave then  loop cr ;

create squares 10 cells allot
: tabulate ( -- )  10 0 do  i i *  squares 9 i - cells + !  loop ;
: differences ( -- )  9 0 do  squares i cells + dup @ swap cell+ @ - .  loop cr ;

: main ( -- )
   10 0 3 turns .  0 10 -3 turns .  0 0 -1 turns .  0 0 max-int 2/ 1+ turns .  max-int min-int max-int turns . cr
   8 0 by-4 .  9 0 by-4 .  1 0 by-4 .  min-int 4 + max-int 4 - by-4 .  9 0 by-3 .  10 0 by-3 . cr
   0 4 down-2 .  0 5 down-2 .  0 0 down-2 .  wrapping .  left-early . cr
   skipping  tabulate differences ;

\ output: 4 4 1 4 3
\ output: 2 3 1 3 3 4
\ output: 3 3 1 5 6
\ output: 0 3 6 9
\ output: 17 15 13 11 9 7 5 3 1
