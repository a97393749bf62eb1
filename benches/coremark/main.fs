\ Forth CoreMark, from the include path. The run is timed from outside.
[undefined] utime [if]  : utime ( -- ud )  0. ;  [then]
require coremark.f
: main ( -- )  data_init  200. iterate  crc @ . ;

\ output: 51078
