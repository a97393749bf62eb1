\ The inner interpreter of the words that are defined at run time. They look the same in every
\ threading model, and use the same return and subroutine stacks as cross-compiled words.
\
\                       xt
\    colon word         | BAL R1,XFRCOLON | frame size | xt | xt | operand ...
\    data word   | body | BAL R1,XFRDATA  | action     | data field ...
\
\ In indirect threading a code field stands before the BAL.

\ The address of the next step. Being scoped, it is right again after a THROW.
scoped-variable (cursor)

assemble CONTROL
depends-on (cursor) (exit-step) (return-step)
\ Where storage is short the stacks have no guard pages, so their limits are checked here.
XFRBACK  $RESUME
         $L     R3,{(cursor)}-XFRAM(,UP)
XFRSTEP  $C     SP,CTXSPLIM(,UP)
         BL     XFRFULL
         $L     XT,0(,R3)
         LA     R3,CELL(,R3)
         $ST    R3,{(cursor)}-XFRAM(,UP)
         LA     LINK,XFRBACK
         $EXECUTE
XFRCOLON LA     R6,CELL-4(,R1)
         $L     R1,{(cursor)}-XFRAM(,UP)
         LA     R3,XFRBACK
         $CR    LINK,R3
         BE     XFRNEST
\ A cross-compiled caller gets a frame of its own, which is as far as R> DROP can go.
         RPUSH  LINK
         RPUSH  R1
         LA     R1,XFRENDS+CELL
         RPUSH  R1
         $OPEN  0
         LA     R1,XFRENDS
XFRNEST  RPUSH  R1
         $L     R4,0(,R6)
         $OPEN
         $AHI   R3,-32*CELL
         $C     R3,CTXFPLIM(,UP)
         BL     XFRDEEP
         $L     R1,CTXRPLIM(,UP)
         LA     R1,32*CELL(,R1)
         LA     R3,CELL(,R6)
         $CR    RP,R1
         BNL    XFRSTEP
XFRDEEP  $THROW -5
XFRFULL  $THROW -3
XFRDATA  DPUSH
         LA     TOS,2*CELL-4(,R1)
         $L     XT,CELL-4(,R1)
         $EXECUTE
XFRENDS  $DC    {(exit-step)}
         $DC    {(return-step)}
end-assemble

code (colon-routine) ( -- addr )
         DPUSH
         LA     TOS,XFRCOLON
         NEXT
end-code

code (data-routine) ( -- addr )
         DPUSH
         LA     TOS,XFRDATA
         NEXT
end-code

code (return-step) ( ... -- ... )
depends-on (cursor)
         RPOP   R3
         $ST    R3,{(cursor)}-XFRAM(,UP)
         RPOP   LINK
         NEXT
end-code

(classic?) [if]
\ A return to an address that the word has pushed keeps its frame.
code (exit-step) ( ... -- ... )
         $FOLLOW
         $C     RP,0(,R3)
         $BNE   PUSHED
         $CLOSE
PUSHED   RPOP   R3
         B      XFRSTEP
end-code
[else]
code (exit-step) ( ... -- ... )
         $FOLLOW
         $UNWIND
         RPOP   R3
         B      XFRSTEP
end-code
[then]

\ Each of the other steps has an operand.

code (literal-step) ( -- x )
depends-on (cursor)
         DPUSH
         $L     R3,{(cursor)}-XFRAM(,UP)
         $L     TOS,0(,R3)
         B      XFRSKIP
end-code

\ The operand is the length of the characters after it.
code (string-step) ( -- c-addr u )
depends-on (cursor)
         $L     R3,{(cursor)}-XFRAM(,UP)
         DPUSH
         LA     TOS,CELL(,R3)
         DPUSH
         $L     TOS,0(,R3)
         LA     R3,2*CELL-1(TOS,R3)
         $SHIFT SRL,R3,CELL/4+1
         $SHIFT SLL,R3,CELL/4+1
         B      XFRSTEP
end-code

code (branch-step) ( -- )
depends-on (cursor)
         $L     R3,{(cursor)}-XFRAM(,UP)
         $L     R3,0(,R3)
         B      XFRSTEP
end-code

assemble CONTROL
depends-on (cursor)
\ Takes the step's branch if the condition code is 0.
XFRFORK  $L     R3,{(cursor)}-XFRAM(,UP)
         BNZ    XFRSKIP
         $L     R3,0(,R3)
         B      XFRSTEP
XFRSKIP  LA     R3,CELL(,R3)
         B      XFRSTEP
end-assemble

code (if-step) ( flag -- )
         $LTR   TOS,TOS
         DPOP
         B      XFRFORK
end-code

code (?do-step) ( limit index -- )
         $L     R4,0(,SP)
         $LR    R3,TOS
         DDROP  2
         $CR    R3,R4
         BE     XFRFORK
         RPUSH  R4
         RPUSH  R3
         $CR    R3,R4
         B      XFRFORK
end-code

code (loop-step) ( -- )
depends-on (cursor)
         $L     R3,{(cursor)}-XFRAM(,UP)
         LA     R4,1
         $A     R4,0(,RP)
         $ST    R4,0(,RP)
         $C     R4,CELL(,RP)
         $BE    DONE
         $L     R3,0(,R3)
         B      XFRSTEP
DONE     LA     RP,2*CELL(,RP)
         B      XFRSKIP
end-code

\ The loop ends when the index less the limit carries as the step is added, or borrows.
code (+loop-step) ( step -- )
depends-on (cursor)
         $L     R3,{(cursor)}-XFRAM(,UP)
         $L     R4,0(,RP)
         $SR    R5,R5
         $LR    R1,R4
         $AR    R1,TOS
         $ST    R1,0(,RP)
         $S     R4,CELL(,RP)
         $ALR   R4,TOS
         $BC    12,NOCARRY
         $BCTR  R5,0
NOCARRY  $XR    R5,TOS
         $LTR   R5,R5
         DPOP
         $BM    DONE
         $L     R3,0(,R3)
         B      XFRSTEP
DONE     LA     RP,2*CELL(,RP)
         B      XFRSKIP
end-code

\ The operand of these three is the local's offset in the frame.
code (local-step) ( -- x )
depends-on (cursor)
         DPUSH
         $L     R3,{(cursor)}-XFRAM(,UP)
         $L     R1,0(,R3)
         $A     R1,CTXFP(,UP)
         $L     TOS,0(,R1)
         B      XFRSKIP
end-code

code (address-step) ( -- a-addr )
depends-on (cursor)
         DPUSH
         $L     R3,{(cursor)}-XFRAM(,UP)
         $L     TOS,0(,R3)
         $A     TOS,CTXFP(,UP)
         B      XFRSKIP
end-code

code (to-step) ( x -- )
depends-on (cursor)
         $L     R3,{(cursor)}-XFRAM(,UP)
         $L     R1,0(,R3)
         $A     R1,CTXFP(,UP)
         $ST    TOS,0(,R1)
         DPOP
         B      XFRSKIP
end-code

\ Empties all but the data stack, and runs a word that never returns.
code (start-over) ( i*x xt -- )
         $LR    R3,SP
         $RESET
         $LR    SP,R3
         DPOP   XT
         $EXECUTE
end-code

code (empty-stack) ( i*x -- )
         $L     SP,CTXSP0(,UP)
         NEXT
end-code

(indirect?) 2 and 1 max cells constant /stub

: stub, ( routine -- ) (indirect?) if here cell+ , then  $45100000 or l, align ;
