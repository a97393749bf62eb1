\ Characters in and out. The build makes a vector that nothing changes into a plain call.

private
1 scratch emitted
public

: (emit) ( char -- ) emitted c! emitted 1 (write) ;

private
\ As in gforth, the end of input reads as Ctrl-D.
: key-or-eot ( -- char ) (key) dup 0< if drop 4 then ;

: vector ( xt "name" -- ) defer latestxt >body dup (private) ! ;
public

' (emit) vector emit
' key-or-eot vector key
' (key?) vector key?

private
: (type-by-emit) ( c-addr u -- )
   action-of emit ['] (emit) = if (write) else bounds ?do i c@ emit loop then ;

\ The build chooses the second only for a program that leaves EMIT alone.
: (type) ( c-addr u -- ) (type-by-emit) ;
target: (type) ( c-addr u -- ) (write) ;
public

' (type) vector type

: scoped-io ( -- )
   base (scoped)
   ['] emit >body (scoped)  ['] type >body (scoped)
   ['] key >body (scoped)   ['] key? >body (scoped) ;

: cr ( -- ) 10 emit ;
: space ( -- ) bl emit ;
: spaces ( n -- ) begin dup 0> while space 1- repeat drop ;
: newline ( -- c-addr u ) s\" \n" ;
: bell ( -- ) 7 emit ;

: ." ( "text" -- ) postpone s" state @ if postpone type else type then ; immediate
: .\" ( "text" -- ) postpone s\" state @ if postpone type else type then ; immediate
: .( ( "text" -- ) ')' parse type ; immediate

private
: echo ( char -- ) (echo?) if emit else drop then ;

shared variable after-return

\ A line feed straight after a carriage return belongs to the same line end.
: line-key ( -- char )
   key dup 10 = after-return @ and if drop key then  dup 13 = after-return ! ;
public

\ At the end of input it returns what it has; if that is nothing, the program ends, as in gforth.
: accept ( c-addr +n1 -- +n2 )
   0 {: buffer size length :}
   begin line-key dup 10 <> over 13 <> and while
      dup 4 = if
         length 0= if bye then drop bl echo length exit
      then
      dup 8 = over 127 = or if
         drop length if -1 +to length 8 echo bl echo 8 echo then
      else length size < if
         dup echo buffer length + c! 1 +to length
      else drop 7 echo then then
   repeat drop bl echo length ;
