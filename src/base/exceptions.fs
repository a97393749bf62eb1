\ Exceptions and their names.

: bye ( -- ) 0 (bye) ;
: abort ( i*x -- ) -1 throw ;
target: quit ( -- ) bye ;

private

2variable (abort-message)
: (abort") ( c-addr u -- ) (abort-message) 2! -2 throw ;

: (unset-defer) ( -- ) -256 throw ;

\ The table is of entries: the low byte of the code and a counted string. An empty string ends it.
: exception, ( n "text" -- ) c, 10 parse dup c, dup ?allot swap move ;

rom create exception-names
     -1 exception, aborted
     -3 exception, stack overflow
     -4 exception, stack underflow
     -5 exception, return stack overflow
     -6 exception, return stack underflow
     -8 exception, dictionary overflow
     -9 exception, invalid memory address
    -10 exception, division by zero
    -11 exception, result out of range
    -12 exception, argument type mismatch
    -13 exception, undefined word
    -17 exception, pictured output overflow
    -18 exception, parsed string overflow
    -21 exception, unsupported operation
    -23 exception, address alignment exception
    -24 exception, invalid numeric argument
    -25 exception, return stack imbalance
    -39 exception, unexpected end of file
    -49 exception, search-order overflow
    -50 exception, search-order underflow
    -59 exception, ALLOCATE failed
    -60 exception, FREE failed
    -61 exception, RESIZE failed
   -256 exception, deferred word not set
   0 c, 0 c,
ram

\ The string is empty for a code with no name.
: (look-up-exception) ( n table -- c-addr u )
   swap 256 + >r
   begin
      dup 1+ dup 1+ swap c@  rot c@ r@ <> over and
   while + repeat rdrop ;

: (exception-name) ( n -- c-addr u ) exception-names (look-up-exception) ;

: (exception-text) ( n -- c-addr u )
   dup -2 = if drop (abort-message) 2@ else (exception-name) then ;

public

: abort" ( "text" -- )
   postpone if postpone s" postpone (abort") postpone then ; immediate compile-only

: assert( ( -- ) ; immediate compile-only
: ) ( -- )
   postpone 0= postpone if s" failed assertion" postpone sliteral postpone (abort") postpone then ;
   immediate compile-only

: scoped-variable ( "name" -- ) variable latestxt >body (scoped) ;
