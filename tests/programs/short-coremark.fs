\ Two iterations of Forth CoreMark, which checks its own CRCs. The clock stands still.
: utime ( -- ud )  0. ;
require coremark.f
: main ( -- )  2. iterations 2!  coremark ;
