\ What the steps of a colon word compile to. An operand or a branch address follows some.

code (lit) ( -- x )
         DPUSH
         $OPERAND TOS
         NEXT
end-code

\ The operand is an offset from UP.
code (own) ( -- addr )
         DPUSH
         $OPERAND TOS
         $AR    TOS,UP
         NEXT
end-code

code (branch) ( -- )
         $BRANCH
end-code

code (0branch) ( flag -- )
         XFIFZERO NZ
end-code

code (exit) ( -- )
         EXIT
end-code

code (do) ( limit index -- )
         $L     R3,0(,SP)
         $AHI   RP,-2*CELL
         $STM   TOS,R3,0(RP)
         DDROP  2
         NEXT
end-code

code (?do) ( limit index -- )
         $L     R4,0(,SP)
         $LR    R3,TOS
         DDROP  2
         $CR    R3,R4
         $BE    SKIP
         $AHI   RP,-2*CELL
         $STM   R3,R4,0(RP)
         NEXT
SKIP     $BRANCH
end-code

code (loop) ( -- )
         $L     R3,0(,RP)
         $S     R3,XFTRUE
         $C     R3,CELL(,RP)
         $BE    DONE
         $ST    R3,0(,RP)
         $BRANCH
DONE     LA     RP,2*CELL(,RP)
         NEXT
end-code

\ The index crosses the limit when its distance from the limit changes sign against the step.
code (+loop) ( step -- )
         $L     R3,0(,RP)
         $LR    R4,R3
         $AR    R3,TOS
         $ST    R3,0(,RP)
         $S     R4,CELL(,RP)
         $S     R3,CELL(,RP)
         $XR    R3,R4
         $XR    R4,TOS
         DPOP
         $NR    R3,R4
         $LTR   R3,R3
         $BM    DONE
         $BRANCH
DONE     LA     RP,2*CELL(,RP)
         NEXT
end-code

\ The operand is the frame's size.
code (open) ( -- )
         $OPERAND R4
         $OPEN
         NEXT
end-code

code (close) ( -- )
         $CLOSE
         NEXT
end-code

code (unwind) ( -- )
         $UNWIND
         NEXT
end-code

code (follow) ( -- )
         $FOLLOW
         NEXT
end-code

\ The operand is the local's offset in the frame.
code (local) ( -- a-addr )
         DPUSH
         $OPERAND TOS
         $A     TOS,CTXFP(,UP)
         NEXT
end-code

code (local@) ( -- x )
         DPUSH
         $L     TOS,CTXFP(,UP)
         $OPERAND R1
         $L     TOS,0(R1,TOS)
         NEXT
end-code

code (local!) ( x -- )
         $L     R3,CTXFP(,UP)
         $OPERAND R1
         $ST    TOS,0(R1,R3)
         DPOP
         NEXT
end-code

\ Runs a word that has no token.
code (far) ( ... -- ... )
         $OPERAND R1
         $LR    XT,R1
         $SKIP
         $EXECUTE
end-code

code execute ( i*x xt -- j*x )
         DPOP   XT
         $EXECUTE
end-code

code catch ( i*x xt -- j*x 0 | i*x n )
         $CATCH
         $LA    LINK,BACK
         DPOP   XT
         $EXECUTE
BACK     $RESUME
         $UNCATCH
         DPUSH
         $SR    TOS,TOS
         NEXT
end-code

code throw ( n -- )
         $LTR   TOS,TOS
         $BZ    NONE
         XFPOP  XFLOST
NONE     DPOP
         NEXT
end-code
