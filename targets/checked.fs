\ What checked code calls; src/program/checked adds the calls.

\ The type stack: a bit for each cell of the data stack, the top lowest, set for a number.
\ A cell that sinks beyond its reach comes back as one that may be an address.
variable (types)

target: (push-types) ( bits u -- ) (types) @ swap lshift or (types) ! ;
target: (pop-types) ( u -- bits ) (types) @ tuck swap rshift (types) ! ;
target: (forget-types) ( -- ) 0 (types) ! ;

: (type-bit) ( u -- mask ) dup bits/cell u< if 1 swap lshift else drop 0 then ;
target: (pick-type) ( u -- u bit ) dup (type-bit) (types) @ and 0<> 1 and ;
target: (roll-type) ( u -- u bit )
   (pick-type) over (type-bit) 1-
   (types) @ over and  (types) @ 1 rshift rot invert and  or (types) ! ;

\ A failed check is its exception code, negated, in a byte, and a counted string. The text is kept
\ like that of ABORT", and so goes with the exception to another task.
target: (blame) ( c-addr -- ) 1+ count (abort-message) 2! ;

: (blamed?) ( n -- flag )
   (abort-message) 2@ dup 0= if nip nip exit then
   over 1- c@ = -rot 2 - c@ negate = and ;

target: (exception-text) ( n -- c-addr u ) dup (blamed?) if drop -2 then solo (exception-text) ;

code (data-room?) ( -- flag )
         DPUSH
         $L     R1,CTXSPLIM(,UP)
         LA     R1,40*CELL(,R1)
         $CR    SP,R1
         $FLAG  H
end-code

code (return-room?) ( -- flag )
         DPUSH
         $L     R1,CTXRPLIM(,UP)
         LA     R1,40*CELL(,R1)
         $CR    RP,R1
         $FLAG  H
end-code

\ Where the running word's return address lies.
code (frame-base) ( -- a-addr )
         DPUSH
         $L     TOS,CTXFP(,UP)
         $L     TOS,0(,TOS)
         NEXT
end-code
