\ Machine Forth, with the primitives of F- and eForth.

private
: advance ( n -- addr ) (a) tuck + (a!) ;

\ These names go to users alone, so below they still mean the standard's words.
dialect

\ A word can be found while it is defined, and ; is a return that may stand anywhere.
: : ( "name" -- ) : postpone recursive ;
: ; ( -- )
   (tail-recurse) (structure-open?) if postpone exit else postpone ; then ; immediate compile-only

: if ( x -- x ) ]] dup if [[ ; immediate compile-only
: -if ( n -- n ) ]] dup 0< if [[ ; immediate compile-only

synonym a (a)
synonym a! (a!)
: @+ ( -- x ) cell advance @ ;
: !+ ( x -- ) cell advance ! ;

synonym push >r
synonym pop r>
: @r ( -- x ) ( R: a-addr -- a-addr ) ]] r@ @ [[ ; immediate compile-only
: !r ( x -- ) ( R: a-addr1 -- a-addr2 ) ]] r@ ! r> cell+ >r [[ ; immediate compile-only

synonym - invert
synonym or xor
synonym nop noop
: *+ ( n1 n2 -- n1 n3 ) 2dup 1 and negate and + ;

\ F- and eForth
synonym a@ (a)
synonym texec execute
synonym inclusive-or or
: u2/ ( u1 -- u2 ) 1 rshift ;
: um+ ( u1 u2 -- sum carry ) 0 tuck d+ ;

: @a ( -- x ) (a) @ ;
: w@a ( -- u ) (a) w@ ;
: c@a ( -- char ) (a) c@ ;
: !a ( x -- ) (a) ! ;
: w!a ( x -- ) (a) w! ;
: c!a ( char -- ) (a) c! ;
: @a+ ( -- x ) cell advance @ ;
: w@a+ ( -- u ) 2 advance w@ ;
: c@a+ ( -- char ) 1 advance c@ ;
: !a+ ( x -- ) cell advance ! ;
: w!a+ ( x -- ) 2 advance w! ;
: c!a+ ( char -- ) 1 advance c! ;

\ Code and data share one address space.
: @ac ( -- x ) (a) @ ;
: c@ac ( -- char ) (a) c@ ;
