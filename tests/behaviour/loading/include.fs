variable loads
.( while loading) cr
include parts/part.fth
require parts/part.fth
require parts/counter.fth
s" parts/counter.fth" included

: main ( -- ) from-part loads ? cr ;

\ output: while loading
\ output: part 2
