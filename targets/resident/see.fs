\ SEE lists the thread of a word that was defined at run time.

: .xt ( xt -- ) dup >name ?dup if nip .name else hex. then ;

: branch-name ( xt -- c-addr u | 0 0 )
   case
      ['] (branch-step) of s" branch" endof
      ['] (if-step) of s" 0branch" endof
      ['] (?do-step) of s" ?do" endof
      ['] (loop-step) of s" loop" endof
      ['] (+loop-step) of s" +loop" endof
      0 0 rot
   endcase ;

: .local ( offset -- ) ." local" cell / 2 - . ;

\ Shows the step at a-addr1. A branch shows how many cells it goes.
: .step ( a-addr1 -- a-addr2 )
   dup cell+ dup @ rot @ case
      ['] (exit-step) of drop ." exit " exit endof
      ['] (literal-step) of . endof
      ['] (string-step) of .\" s\" " 2dup swap cell+ swap type .\" \" " + aligned endof
      ['] (local-step) of .local endof
      ['] (address-step) of ." address-of " .local endof
      ['] (to-step) of ." to " .local endof
      dup branch-name dup 0= if 2drop nip .xt exit then
      type space -rot over - cell / . swap
   endcase cell+ ;

: run-time-colon? ( xt -- flag ) /stub + cell- l@ $45100000 (colon-routine) or = ;

: first-step ( xt -- a-addr ) /stub + cell+ ;

: at-does? ( a-addr -- flag ) dup @ ['] (literal-step) = swap 2 cells + @ ['] (does>) = and ;
: at-quotation? ( a-addr -- flag ) dup @ ['] (branch-step) = swap 2 cells + run-time-colon? and ;

\ The thread ends at the first exit that no branch passes.
: .thread ( xt -- )
   first-step dup {: reached :}
   begin dup @ ['] (exit-step) <> over reached u< or while
      dup at-does? if ." does> " cell+ @ first-step else
      dup at-quotation? if ." [: " dup 2 cells + recurse ." ] " cell+ @ 2 cells + else
         dup @ branch-name nip if dup cell+ @ reached umax to reached then .step
      then then
   repeat drop ." ;" ;

: .origin ( xt -- ) dup data-word? if ." has its data at " >body hex. else drop ." is cross-compiled " then ;

target: see ( "name" -- )
   expect-word cr dup @ run-time-colon? if ." : " dup .name dup @ .thread space else dup .name dup @ .origin then
   (immediate?) if ." immediate" then cr ;
