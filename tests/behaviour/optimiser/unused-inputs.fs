\ A word that looks deep into the stack on one path may be called with a shallow one on another.

variable calls
: never ( -- flag )  1 calls +!  calls @ 100 > ;

: peek-deep ( i*x flag -- i*x )  if  30 pick .  30 pick .  29 pick .  then ;
: add-deep ( i*x flag -- i*x )  if  24 roll 24 roll + 24 roll 24 roll dup .  0  then ;
: fill-up ( -- 1 ... 31 )  32 1 do i loop ;

: main ( -- )
   never peek-deep  never peek-deep  never add-deep  never add-deep  depth .
   fill-up  never 0= peek-deep  never 0= add-deep  depth . cr ;

\ output: 0 1 1 2 9 31
