\ The dictionary's names, and the search order. A word list is a small number, as on the host.
\
\                                      nt
\    | word list | older | collision | xt | flags | count | characters
\
\ Names are chained by age, and by their hash. To save room, the library's lack the first three
\ cells: they lie end to end in alphabetical order.

\ (EXPORTED-NAMES) gives the same flags.
1 constant immediate-flag
2 constant compile-only-flag
4 constant value-flag
8 constant 2value-flag
16 constant defer-flag

: >wordlist ( nt -- a-addr ) 3 cells - ;
: >older ( nt -- a-addr ) 2 cells - ;
: >collision ( nt -- a-addr ) cell- ;
: >flags ( nt -- c-addr ) cell+ ;
: flagged? ( nt flags -- x ) swap >flags c@ and ;
: name-text ( nt -- c-addr u ) [ cell 1+ ] literal + count ;
: name-end ( nt -- addr ) name-text + [ (has-unaligned?) 0= ] [if] aligned [then] ;

: named? ( c-addr u nt -- flag )
   name-text 2 pick over = if capscompare 0= else 2drop 2drop false then ;

: name, ( xt flags c-addr u -- nt )
   dup 255 > -19 and throw  here >r 2swap swap , c, string, r> ;
: chained-name, ( xt flags c-addr u wid -- nt ) align , 0 , 0 , name, align ;

64 constant #chains
create chains  #chains cells allot
shared variable newest-name

: chain ( c-addr u -- a-addr )
   0 -rot bounds ?do 5 * i c@ 31 and + loop  [ #chains 1- ] literal and cells chains + ;

: link-name ( nt -- )
   newest-name @ over >older !  dup newest-name !
   dup name-text chain 2dup @ swap >collision ! ! ;

\ Removes the names that are newer than nt.
: unlink-names ( nt -- )
   begin newest-name @ 2dup <> while
      dup >older @ newest-name !  dup >collision @ swap name-text chain !
   repeat 2drop ;

\ Where the library's names with each first character start, and where the last ends.
64 constant #initials
rom create initials  #initials 1+ cells allot  ram

: initial ( c-addr -- a-addr ) c@ toupper bl - [ #initials 1- ] literal umin cells initials + ;
: library-end ( -- addr ) initials #initials cells + @ ;
: library-name? ( nt -- flag ) initials @ library-end within ;

target: forth-wordlist ( -- wid ) [ forth-wordlist ] literal ;
target: (root) ( -- wid ) [ (root) ] literal ;

: find-in-library ( c-addr u -- nt | 0 )
   over initial 2@ 2>r
   begin 2r@ <> while
      2dup r@ named? if 2drop 2r> nip exit then  r> name-end >r
   repeat 2rdrop 2drop 0 ;

: find-in-chain ( c-addr u wid chain -- nt | 0 )
   swap >r
   begin @ dup while
      dup >wordlist @ r@ = if >r 2dup r@ named? r> swap if nip nip rdrop exit then then
      >collision
   repeat drop
   r> forth-wordlist = if find-in-library else 2drop 0 then ;

target: find-name-in ( c-addr u wid -- nt | 0 ) >r 2dup chain r> swap find-in-chain ;

target: name>string ( nt -- c-addr u ) name-text ;
target: name>interpret ( nt -- xt ) @ ;
target: (immediate?) ( nt -- flag ) immediate-flag flagged? 0<> ;

: older-name ( nt1 -- nt2 | 0 )
   dup library-name? if name-end dup library-end <> and exit then
   >older @ dup 0= if drop initials @ then ;

: name>wordlist ( nt -- wid ) dup library-name? if drop forth-wordlist else >wordlist @ then ;

target: traverse-wordlist ( i*x xt wid -- j*x )
   newest-name @ {: action list name :}
   begin name while
      name name>wordlist list = if name action execute 0= ?exit then
      name older-name to name
   repeat ;

target: >name ( xt -- nt | 0 )
   newest-name @ begin dup while 2dup @ <> while older-name repeat then nip ;

\ The search order is a count and the word lists, the first to be searched first.
64 constant longest-order
create search-order  longest-order 1+ cells allot
shared variable current-list
shared variable last-list

: order-bounds ( -- limit start ) search-order cell+ search-order @ cells bounds ;
: order! ( widn ... wid1 n -- ) search-order ! order-bounds ?do i ! cell +loop ;

target: wordlist ( -- wid ) 1 last-list +! last-list @ ;
target: get-current ( -- wid ) current-list @ ;
target: set-current ( wid -- ) current-list ! ;

target: get-order ( -- widn ... wid1 n )
   search-order @ begin dup while dup cells search-order + @ swap 1- repeat drop search-order @ ;

target: set-order ( widn ... wid1 n -- )
   dup -1 = if drop (root) dup 2 then  dup longest-order u> -49 and throw  order! ;

target: find-name ( c-addr u -- nt | 0 )
   2dup chain 0 {: names searched :}
   order-bounds ?do
      i @ searched <> if
         2dup i @ dup to searched names find-in-chain ?dup if nip nip unloop exit then
      then
   cell +loop 2drop 0 ;

\ The rest runs on the host, when all files are loaded.

: host-name ( flags nt -- xt flags c-addr u ) dup name>interpret -rot name>string ;

: library-name, ( flags nt -- )
   host-name name,  [ (has-unaligned?) 0= ] [if] align [then]
   initials #initials 1+ cells + swap name-text drop initial cell+ ?do here i ! cell +loop ;

: (before-export) ( -- )
   chains #chains cells erase  0 newest-name !
   get-order order!  get-current current-list !  wordlist last-list !
   align rom  #initials 1+ 0 do here initials i cells + ! loop
   (exported-names)
   0 ?do library-name, loop
   0 ?do >r host-name r> chained-name, link-name loop
   ram ;
