\ Tasks take turns at a device and at the block buffers, and one that is restarted leaves both usable.
require xforth/blocks.fs
$00E device paper
task rival
shared variable rounds

: print-for-ever ( -- ) begin s" rival" paper print-line 1 rounds +! pause again ;
: hog-printer ( -- ) 1000 0 do s" main" paper print-line rounds @ 2 > if true unloop exit then loop false ;

: scan-for-ever ( -- ) begin 40 0 do i block drop loop again ;
: restart-scans ( -- ) 30 0 do ['] scan-for-ever rival restart i 3 mod 1+ ms loop ;
: retire ( -- n ) ['] noop rival restart rival join ;

: main ( -- )
   500 time-slice restart-scans retire . 7 block c@ .  0 time-slice
   ['] print-for-ever rival restart pause  hog-printer . retire . cr ;
