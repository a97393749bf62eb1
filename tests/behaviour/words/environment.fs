\ beyond gforth: it answers only while interpreting
: ask ( c-addr u -- ) environment? if . else ." unknown " then ;

: main ( -- )
   s" address-unit-bits" ask s" FLOORED" ask s" core" ask s" floating" ask s" cor" ask
   cr ;

\ output: 8 0 -1 unknown unknown
