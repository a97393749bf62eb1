\ Defining words that the built-in ones make short.

: buffer: ( u "name" -- ) create allot ;
: marker ( "name" -- ) (mark) create , does> @ (forget) ;

: defer@ ( xt1 -- xt2 ) >body @ ;
: defer! ( xt2 xt1 -- ) >body ! ;

private
\ A colon word, unlike a child of DOES>, needs no data.
: offset: ( n "name" -- )
   >r : r> ?dup if postpone literal postpone + then postpone ; ;
public

: begin-structure ( "name" -- xt 0 ) 0 constant latestxt 0 ;
: end-structure ( xt n -- ) swap (set-constant) ;
: +field ( n1 n2 "name" -- n3 ) over offset: + ;
: field: ( n1 "name" -- n2 ) aligned cell +field ;
: cfield: ( n1 "name" -- n2 ) 1 +field ;
: 2field: ( n1 "name" -- n2 ) aligned 2 cells +field ;

\ gforth's structures, whose types are an alignment and a size.
1 0 2constant struct
1 1 2constant char%
cell cell 2constant cell%
cell 2 cells 2constant double%
synonym nalign naligned

: field ( align1 offset1 align size "name" -- align2 offset2 )
   >r tuck naligned r> +field -rot max swap ;
: end-struct ( align size "name" -- ) over naligned 2constant ;
: %size ( align size -- size ) nip ;
: %alignment ( align size -- align ) drop ;
: %align ( align size -- ) drop here swap naligned dp ! ;
: %allot ( align size -- addr ) 2dup %align nip ?allot ;
: %allocate ( align size -- addr ior ) nip allocate ;
: %alloc ( align size -- addr ) %allocate throw ;
