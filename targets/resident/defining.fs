\ Defining words. A data word pushes the address of its data field and runs its action.

: data-word ( action "name" -- )
   new-name header
   here /stub + 2 cells + ,  here set-xt  (data-routine) stub, ,
   latest-name @ reveal ;

target: create ( "name" -- ) ['] noop data-word ;
target: variable ( "name" -- ) create 0 , ;
target: 2variable ( "name" -- ) variable 0 , ;
target: constant ( x "name" -- ) ['] @ data-word , ;
target: 2constant ( x1 x2 "name" -- ) ['] 2@ data-word 2, ;
target: value ( x "name" -- ) constant value-flag flag-latest ;
target: 2value ( x1 x2 "name" -- ) 2constant 2value-flag flag-latest ;
target: defer ( "name" -- ) ['] perform data-word ['] (unset-defer) , defer-flag flag-latest ;
target: (set-constant) ( x xt -- ) >body ! ;

\ What is defined at run time is the same for all tasks.
target: shared ( -- ) ;

: data-word? ( xt -- flag ) dup if dup >body swap /stub + cell+ = then ;

target: (does>) ( xt -- ) latestxt dup data-word? 0= -31 and throw >body cell- ! ;

target: does> ( -- )
   open-xt @ 0= if align here (does>) open-thread exit then
   ?outermost here 4 cells + postpone literal postpone (does>) close-thread open-thread ;

: other-name ( xt flags c-addr u -- ) header flag-latest set-xt latest-name @ reveal ;

target: alias ( xt "name" -- ) 0 new-name other-name ;
target: synonym ( "new" "old" -- ) new-name expect-word dup @ swap >flags c@ 2swap other-name ;

\ Of a cross-compiled word's data, each task may have its own copy.
: access ( i*x nt xt -- j*x )
   swap @ state @ 0= if >body swap execute exit then
   dup data-word? if >body postpone literal else postpone literal postpone >body then , ;

: expect-local ( "name" -- local true | nt false )
   expect-name 2dup find-local state @ 0<> and ?dup if nip nip true else name-token false then ;

: ?flagged ( nt flags -- nt ) over swap flagged? 0= -32 and throw ;

target: to ( i*x "name" -- )
   expect-local if local-offset to-local, exit then
   [ value-flag 2value-flag or defer-flag or ] literal ?flagged
   dup 2value-flag flagged? if ['] 2! else ['] ! then access ;

target: +to ( n "name" -- )
   expect-local if dup local, postpone + local-offset to-local, exit then
   value-flag ?flagged ['] +! access ;

target: action-of ( "name" -- xt ) expect-word defer-flag ?flagged ['] @ access ;

\ A marker holds HERE, the newest name, the vocabularies, the current list and the search order.
: return-to-marker ( a-addr -- )
   dup 2@ dp ! unlink-names  2 cells +
   dup 2@ vocabularies ! set-current  2 cells +
   search-order over @ 1+ cells move
   latest-name off  latest-xt off ;

target: marker ( "name" -- )
   newest-name @ here ['] return-to-marker data-word 2,
   get-current vocabularies @ 2,
   search-order dup @ 1+ cells dup ?allot swap move ;
