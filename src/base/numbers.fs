\ Numbers as text.

: decimal ( -- ) 10 base ! ;
: hex ( -- ) 16 base ! ;

private
\ Room for a double number in binary, and as much again.
bits/cell 4 * constant /hold
/hold scratch hold-area
variable held                          \ how many characters lie at the end of the area

: hold-start ( -- c-addr ) hold-area /hold + held @ - ;
: next-digit ( ud1 -- ud2 char ) base @ ud/mod rot dup 9 > 7 and + '0' + ;
public

: <# ( -- ) 0 held ! ;
: hold ( char -- ) held @ /hold = -17 and throw  1 held +!  hold-start c! ;
: holds ( c-addr u -- ) begin dup while 1- 2dup + c@ hold repeat 2drop ;
: sign ( n -- ) 0< if '-' hold then ;
: #> ( xd -- c-addr u ) 2drop hold-start held @ ;
: # ( ud1 -- ud2 ) next-digit hold ;
\ The second loop tells the optimiser that the high cell is zero.
: #s ( ud -- 0 0 ) begin dup while # repeat  begin drop 0 # over 0= until ;
synonym <<# <#
: #>> ( -- ) ;

private
\ As in gforth, printing a number leaves pictured output alone. The first character is for the sign.
bits/cell 2* 1+ constant /digits
/digits scratch digit-area
: unsigned-text ( ud -- c-addr u )
   /digits begin
      1- dup 0= -17 and throw  >r next-digit digit-area r@ + c! 2dup d0= r> swap
   until nip nip digit-area /digits rot /string ;
: signed-text ( d -- c-addr u ) tuck dabs unsigned-text rot 0< if -1 /string '-' 2 pick c! then ;
: type-right ( c-addr u n -- ) over - spaces type ;
public

: d. ( d -- ) signed-text type space ;
: d.r ( d n -- ) >r signed-text r> type-right ;
: ud. ( ud -- ) unsigned-text type space ;
: ud.r ( ud n -- ) >r unsigned-text r> type-right ;
: . ( n -- ) s>d d. ;
: u. ( u -- ) 0 ud. ;
: .r ( n1 n2 -- ) >r s>d r> d.r ;
: u.r ( u n -- ) 0 swap ud.r ;
: ? ( a-addr -- ) @ . ;
: dec. ( n -- ) base @ swap decimal . base ! ;
: hex. ( u -- ) '$' emit base @ swap hex u. base ! ;

private
\ What is no digit has a value beyond any base.
: digit-value ( char -- u )
   dup '0' - 10 u< if '0' - else toupper dup 'A' < or [ 'A' 10 - ] literal - then ;

\ Most numbers are so small that one cell holds the result.
: add-digit ( ud1 u -- ud2 )
   >r  over base @ or [ bits/cell 2/ ] literal rshift over or
   if r> swap base @ * rot base @ um* d+ else drop base @ * r> + 0 then ;

: skip-sign ( c-addr1 u1 -- c-addr2 u2 flag )
   2dup s" -" string-prefix? dup >r negate /string r> ;

: prefix-base ( char -- u | 0 )
   dup '$' = 16 and  over '%' = 2 and or  over '#' = rot '&' = or 10 and or ;
public

: >number ( ud1 c-addr1 u1 -- ud2 c-addr2 u2 )
   begin dup while
      over c@ digit-value dup base @ u< 0= if drop exit then
      -rot 2>r add-digit 2r> 1 /string
   repeat ;

: s>number? ( c-addr u -- d flag )
   base @ >r
   skip-sign >r
   dup if over c@ prefix-base ?dup if base ! 1 /string then then
   skip-sign r> or >r
   dup 0<> >r  0 0 2swap
   begin >number 2dup s" ." string-prefix? while 1 /string repeat
   nip 0= r> and -rot r> if dnegate then rot
   r> base ! ;

: s>number ( c-addr u -- d ) s>number? drop ;
