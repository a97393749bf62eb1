\ The String word set, and gforth's common additions.

: count ( c-addr1 -- c-addr2 u ) dup 1+ swap c@ ;
: /string ( c-addr1 u1 n -- c-addr2 u2 ) tuck - -rot + swap ;
: blank ( c-addr u -- ) bl fill ;
: place ( c-addr1 u c-addr2 -- ) 2dup 2>r 1+ swap move 2r> c! ;
: +place ( c-addr1 u c-addr2 -- ) 2dup 2>r count + swap move 2r> tuck c@ + swap c! ;
: string, ( c-addr u -- ) dup 1+ ?allot place ;
: ," ( "text" -- ) '"' parse string, align ;
: toupper ( char1 -- char2 ) dup 'a' - 26 u< 32 and - ;

: cmove> ( c-addr1 c-addr2 u -- )
   begin dup while 1- >r over r@ + c@ over r@ + c! r> repeat drop 2drop ;

: -trailing ( c-addr u1 -- c-addr u2 )
   begin dup while 2dup + 1- c@ bl = while 1- repeat then ;

: skip ( c-addr1 u1 char -- c-addr2 u2 )
   >r begin dup while over c@ r@ = while 1 /string repeat then rdrop ;
: scan ( c-addr1 u1 char -- c-addr2 u2 )
   >r begin dup while over c@ r@ <> while 1 /string repeat then rdrop ;

: str= ( c-addr1 u1 c-addr2 u2 -- flag ) compare 0= ;
: str< ( c-addr1 u1 c-addr2 u2 -- flag ) compare 0< ;
: string-prefix? ( c-addr1 u1 c-addr2 u2 -- flag ) tuck 2>r min 2r> str= ;

: capscompare ( c-addr1 u1 c-addr2 u2 -- n )
   {: first u1 second u2 :}
   u1 u2 min 0 ?do
      first i + c@ toupper second i + c@ toupper - ?dup if sgn unloop exit then
   loop u1 u2 - sgn ;

private
\ Whether the name is one of those in the second string.
: among? ( c-addr1 u1 c-addr2 u2 -- flag )
   2swap {: name length :}
   begin bl skip dup while
      2dup bl scan 2swap 2 pick - name length capscompare 0= if 2drop true exit then
   repeat nip ;
public

: search ( c-addr1 u1 c-addr2 u2 -- c-addr3 u3 flag )
   2>r 2dup
   begin dup r@ u>= while
      over r@ 2r@ str= if 2nip 2rdrop true exit then 1 /string
   repeat 2drop 2rdrop false ;

: unescape ( c-addr1 u1 c-addr2 -- c-addr2 u2 )
   dup 2swap bounds ?do
      i c@ '%' = if '%' over c! 1+ then  i c@ over c! 1+
   loop over - ;
