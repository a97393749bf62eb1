\ Colon definitions.

variable compiling
shared variable latest-xt
shared variable latest-name            \ 0 if the latest word has none
shared variable hidden-name            \ the name that the open definition will get
shared variable rollback               \ where HERE goes back to if it is abandoned, or 0

\ These belong to the innermost open definition, quotation or DOES> part.
shared variable open-xt
shared variable unresolved             \ how many control structures wait for their end
shared variable leaves                 \ a chain through the operands of LEAVE and ?DO
shared variable locals                 \ a chain of heap blocks; locals.fs has their layout

target: state ( -- a-addr ) compiling ;
target: latestxt ( -- xt ) latest-xt @ ;

target: compile, ( xt -- ) , ;
: step, ( operand xt -- ) , , ;
target: literal ( x -- ) ['] (literal-step) step, ;
target: exit ( -- ) ['] (exit-step) , ;

target: postpone ( "name" -- )
   expect-word dup @ swap (immediate?) 0= if postpone literal ['] compile, then , ;

create given-name  2 cells allot
shared variable name-given?

target: nextname ( c-addr u -- ) given-name 2! name-given? on ;

: new-name ( "name" -- c-addr u )
   name-given? @ if name-given? off given-name 2@ else expect-name then ;

\ Lays down a name that cannot be found yet, unless it is empty.
: header ( c-addr u -- )
   dup if 0 0 2swap get-current chained-name, else nip align then latest-name ! ;

: set-xt ( xt -- ) latest-name @ if dup latest-name @ ! then latest-xt ! ;
: reveal ( nt | 0 -- ) ?dup if link-name then ;

: flag-latest ( flags -- )
   latest-name @ if latest-name @ >flags tuck c@ or swap c! else drop then ;

target: immediate ( -- ) immediate-flag flag-latest ;
target: compile-only ( -- ) compile-only-flag flag-latest ;

: innermost ( -- xt ) open-xt @ dup 0= -14 and throw ;
: frame-size ( -- a-addr ) innermost /stub + ;
target: recurse ( -- ) innermost , ;
target: recursive ( -- ) hidden-name @ reveal  hidden-name off ;

: free-locals ( -- ) begin locals @ ?dup while dup @ locals ! free drop repeat ;

: open-thread ( -- )
   here open-xt !  (colon-routine) stub,  2 cells ,
   unresolved off  leaves off  locals off  ] ;

: close-thread ( -- )
   innermost drop  unresolved @ leaves @ or 0<> -22 and throw
   postpone exit free-locals  open-xt off ;

: abandon ( -- )
   rollback @ if
      newest-name @ rollback @ here within 0= if rollback @ dp ! then
      latest-name off  latest-xt off
   then
   free-locals  rollback off  hidden-name off  open-xt off  name-given? off  postpone [ ;

: open-definition ( c-addr u -- )
   rollback @ if state @ 0<> -29 and throw then
   free-locals  here rollback !
   header  latest-name @ hidden-name !  here set-xt  open-thread ;

: close-definition ( -- ) close-thread postpone recursive  rollback off  postpone [ ;

target: : ( "name" -- ) new-name open-definition ;
target: :noname ( -- xt ) 0 0 open-definition latestxt ;
