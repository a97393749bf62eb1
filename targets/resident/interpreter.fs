\ The text interpreter and the prompt.

: character? ( c-addr u -- flag )
   over c@ ''' = >r  dup 2 = -rot  3 = swap 2 + c@ ''' = and or  r> and ;

: hexadecimal? ( c-addr u -- flag ) 2 > swap 2 s" 0x" capscompare 0= and base @ 34 < and ;

: >double ( c-addr u -- d )
   base @ >r  2dup hexadecimal? if hex 2 /string then
   over c@ '.' <> >r s>number? r> and  r> base !  0= if undefined then ;

: interpret-number ( c-addr u -- n | d | )
   2dup character? if drop 1+ c@ else
      2dup '.' scan nip >r >double
      r> if state @ if postpone 2literal then exit then drop
   then state @ if postpone literal then ;

: interpret-word ( i*x nt -- j*x )
   dup (immediate?) if rollback @ else state @ if @ compile, exit then false then
   state @ or 0= if dup compile-only-flag flagged? 0<> -14 and throw then
   @ execute ;

: interpret-name ( i*x c-addr u -- j*x )
   state @ if 2dup find-local ?dup if nip nip local, exit then then
   2dup find-name ?dup if nip nip interpret-word else interpret-number then ;

: interpret ( i*x -- j*x )
   begin parse-name dup while interpret-name  depth 0< -4 and throw repeat 2drop ;

target: evaluate ( i*x c-addr u -- j*x ) ['] interpret execute-parsing ;

rom create compiler-exceptions
   -14 exception, only for use in a definition
   -16 exception, a name is missing
   -19 exception, name too long
   -22 exception, control structure mismatch
   -29 exception, a definition is still open
   -31 exception, not a created word
   -32 exception, wrong kind of name
   0 c, 0 c,
ram

target: (exception-name) ( n -- c-addr u )
   dup -13 = (abort-message) 2@ drop undefined-text 1+ = and if drop (abort-message) 2@ exit then
   dup exception-names (look-up-exception)
   dup if rot drop else 2drop compiler-exceptions (look-up-exception) then ;

: .error ( n -- )
   s" error " (write-error)
   base @ decimal over s>d signed-text (write-error) base !
   (exception-text) dup if s" : " (write-error) then (write-error)
   last-parsed 2@ dup if s"  at `" (write-error) (write-error) s" `" then (write-error)
   newline (write-error) ;

: answer ( -- ) state @ if ."  compiled" else ."  ok" then cr ;

: converse ( i*x flag -- ) if answer then  begin refill while interpret answer repeat bye ;

\ It answers before the first line if the flag is true.
: top-level ( i*x flag -- )
   begin
      >r source-kind off  quotations off  abandon r>
      ['] converse catch >r (empty-stack) r> .error  false
   again ;

target: quit ( -- ) true ['] top-level (start-over) ;

public

\ The entry words of `xforth repl`, for a terminal and for piped input.
: (greet) ( -- ) ." xforth, with " unused . ." bytes of data space. BYE or Ctrl-D leaves." quit ;
: (listen) ( -- ) false top-level ;
