\ A word that restores registers, and ends by passing more cells than go in registers.

: show ( n -- )  ." <" 0 .r ." > " ;
: total ( a b c d e f g -- sum )  + + + + + +  dup show  dup show  dup show ;
: spread ( a b -- sum )  2dup show show  2dup show show  2dup + 2dup * 2dup - 4 5 total ;
: main ( -- )  2 3 spread .  depth .  4 1 spread .  depth . cr ;

\ output: <3> <2> <3> <2> <24> <24> <24> 24 0 <1> <4> <1> <4> <24> <24> <24> 24 0
