\ Input of several records, and more unfinished writes than are sent at once.

create line 200 allot
: main
   line 200 accept cr . cr
   key emit key emit key . cr
   1500 0 do s" " type loop  100 0 do i 10 mod '0' + emit loop cr ;

\ beyond gforth: it echoes in its own way
\ only: direct, qemu
\ input: 123456789 123456789 123456789 123456789 123456789 123456789 123456789 123456789 123456789 end
\ input: ab
\ output: 123456789 123456789 123456789 123456789 123456789 123456789 123456789 123456789 123456789 end
\ output: 93
\ output: ab10
\ output: 0123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789
