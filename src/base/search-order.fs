\ The Search-Order word set, and name tokens.

synonym name>int name>interpret
: >name ( xt -- nt ) ;
: .name ( nt -- ) name>string type space ;
: name>compile ( nt -- xt1 xt2 )
   dup name>interpret swap (immediate?) if ['] execute else ['] compile, then ;

private
: found ( nt -- xt 1 | xt -1 ) dup name>interpret swap (immediate?) if 1 else -1 then ;
public

: find ( c-addr -- c-addr 0 | xt 1 | xt -1 ) dup count find-name dup if nip found then ;
: search-wordlist ( c-addr u wid -- 0 | xt 1 | xt -1 ) find-name-in dup if found then ;

private
: get-some-order ( -- widn ... wid1 n ) get-order dup 0= -50 and throw ;
: context@ ( -- wid ) get-some-order over >r 0 ?do drop loop r> ;
: context! ( wid -- ) >r get-some-order nip r> swap set-order ;
public

: >order ( wid -- ) >r get-order r> swap 1+ set-order ;
: also ( -- ) context@ >order ;
: previous ( -- ) get-some-order nip 1- set-order ;
: only ( -- ) -1 set-order ;
: forth ( -- ) forth-wordlist context! ;
: root ( -- ) (root) context! ;
: definitions ( -- ) context@ set-current ;

private
\ Each vocabulary is its word list, its execution token and a link.
variable vocabularies

: .wordlist ( wid -- )
   dup forth-wordlist = if drop ." Forth " exit then
   dup (root) = if drop ." Root " exit then
   vocabularies begin @ dup while
      2dup @ = if nip cell+ @ >name .name exit then 2 cells +
   repeat 2drop ." ??? " ;
public

: vocabulary ( "name" -- )
   create here wordlist , latestxt , vocabularies @ , vocabularies !  does> @ context! ;

: order ( -- ) get-order 0 ?do .wordlist loop 4 spaces get-current .wordlist ;

: traverse-wordlist ( i*x xt wid -- j*x )
   swap {: action :} (members)
   dup cells allocate throw {: length names :}
   length 0 ?do names i cells + ! loop
   length 0 ?do names i cells + @ action execute 0= ?leave loop
   names free throw ;

: words ( -- )
   cr 0 [: name>string rot over + 1+ dup 79 > if cr drop dup 1+ then -rot type space true ;]
   context@ traverse-wordlist drop ;

also-in-root forth           also-in-root forth-wordlist  also-in-root set-order
also-in-root order           also-in-root words           also-in-root also
also-in-root only            also-in-root previous        also-in-root definitions
