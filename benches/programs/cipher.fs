\ The XTEA block cipher: shifts and masks on values that stay on the stack, reached with PICK.
require common.fth

create secret  $01234567 , $89ABCDEF , $FEDCBA98 , $76543210 ,
$9E3779B9 constant delta

: 32-bit ( x -- u )  $FFFFFFFF and ;
: subkey ( sum n -- u )  3 and cells secret + @  + ;
: stir ( v -- u )  dup 4 lshift  over 5 rshift  xor  + ;

: cycle ( v0 v1 sum -- v0' v1' sum' )
   over stir  over dup subkey  xor  3 roll + 32-bit  -rot
   delta + 32-bit
   2 pick stir  over dup 11 rshift subkey  xor  rot + 32-bit  swap ;

: encipher ( v0 v1 -- v0' v1' )  0  32 0 do cycle loop  drop ;
: main ( -- )  0 0  40000 0 do  i xor encipher  loop  mix . ;

\ output: 9842416
