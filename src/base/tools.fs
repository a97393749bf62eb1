\ Looking at the stack, at memory and at the system.

\ Like gforth's, it shows the top nine cells at most.
: .s ( -- )
   depth '<' emit dup 0 .r ." > "
   0 max 9 min begin dup while dup pick . 1- repeat drop ;

private
: .byte ( char -- ) 0 <# # # #> type space ;
: .printable ( char -- ) dup bl 127 within 0= if drop '.' then emit ;

: dump-line ( addr u -- )
   over 0 <# # # # # # # # #s #> type ." : "
   16 0 do
      i 8 = if ." - " then
      i over < if over i + c@ .byte else 3 spaces then
      i 4 mod 3 = i 7 <> and if space then
   loop bounds ?do i c@ .printable loop ;
public

: dump ( addr u -- )
   base @ >r hex cr
   begin dup 0> while 2dup 16 min dump-line cr 16 /string repeat 2drop
   r> base ! ;

private
: .decimal ( u -- ) base @ swap decimal 0 .r base ! ;
public

: at-xy ( column row -- ) .\" \e[" 1+ .decimal ';' emit 1+ .decimal 'H' emit ;
: page ( -- ) .\" \e[2J" 0 0 at-xy ;

: cputime ( -- ud-user ud-system ) utime 0 0 ;

private
: leap? ( year -- flag ) dup 4 mod 0= over 100 mod 0<> and swap 400 mod 0= or ;
: year-days ( year -- u ) leap? if 366 else 365 then ;
: month-days ( year month -- u ) dup 2 = if drop year-days 337 - else nip dup 3 rshift + 1 and 30 + then ;
public

\ The time is UTC.
: time&date ( -- second minute hour day month year )
   utime 1000000 ud/mod rot drop  60 ud/mod 60 ud/mod 24 um/mod 1 1970 {: days month year :}
   begin days year year-days >= while year year-days negate +to days 1 +to year repeat
   begin days year month month-days >= while year month month-days negate +to days 1 +to month repeat
   days 1+ month year ;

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
