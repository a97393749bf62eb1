\ What a program can ask about the system.

private
: is? ( c-addr1 u1 c-addr2 u2 -- c-addr1 u1 false | true )
   2over capscompare if false else 2drop true then ;
public

: environment? ( c-addr u -- false | i*x true )
   s" /COUNTED-STRING" is? if 255 true exit then
   s" /HOLD" is? if /hold true exit then
   s" /PAD" is? if 1024 true exit then
   s" ADDRESS-UNIT-BITS" is? if 8 true exit then
   s" FLOORED" is? if false true exit then
   s" MAX-CHAR" is? if 255 true exit then
   s" MAX-D" is? if -1 max-n true exit then
   s" MAX-N" is? if max-n true exit then
   s" MAX-U" is? if -1 true exit then
   s" MAX-UD" is? if -1 -1 true exit then
   s" #LOCALS" is? if 256 true exit then
   s" WORDLISTS" is? if 64 true exit then
   s"  CORE CORE-EXT DOUBLE DOUBLE-EXT EXCEPTION EXCEPTION-EXT LOCALS LOCALS-EXT MEMORY-ALLOC SEARCH-ORDER SEARCH-ORDER-EXT STRING STRING-EXT "
   among? dup if true then ;

\ gforth's switch for its notes on redefined words. xforth makes none.
variable warnings
