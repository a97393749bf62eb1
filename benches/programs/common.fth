\ What the benchmarks share. Results have 24 bits, so they are the same at both cell widths.

variable seed   1 seed !
: random ( -- u )  seed @ 1103515245 * 12345 +  $7FFFFFFF and  dup seed !  16 rshift ;
: mix ( sum x -- sum' )  swap 31 * +  $FFFFFF and ;
