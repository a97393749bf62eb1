\ The primitives that move cells on and between the stacks.

code dup ( x -- x x )
         DPUSH
         NEXT
end-code

code drop ( x -- )
         DPOP
         NEXT
end-code

code swap ( x1 x2 -- x2 x1 )
         $L     R1,0(,SP)
         $ST    TOS,0(,SP)
         $LR    TOS,R1
         NEXT
end-code

code over ( x1 x2 -- x1 x2 x1 )
         DPUSH
         $L     TOS,CELL(,SP)
         NEXT
end-code

code rot ( x1 x2 x3 -- x2 x3 x1 )
         $LR    R0,TOS
         $LM    R1,TOS,0(SP)
         $STM   R0,R1,0(SP)
         NEXT
end-code

code -rot ( x1 x2 x3 -- x3 x1 x2 )
         $LM    R0,R1,0(SP)
         $STM   R1,TOS,0(SP)
         $LR    TOS,R0
         NEXT
end-code

code nip ( x1 x2 -- x2 )
         DNIP   1
         NEXT
end-code

code tuck ( x1 x2 -- x2 x1 x2 )
         $L     R1,0(,SP)
         $DOWN  SP
         $STM   R1,TOS,0(SP)
         NEXT
end-code

code 2dup ( x1 x2 -- x1 x2 x1 x2 )
         $L     R1,0(,SP)
         $AHI   SP,-2*CELL
         $STM   R1,TOS,0(SP)
         NEXT
end-code

code 2drop ( x1 x2 -- )
         DDROP  2
         NEXT
end-code

code 2swap ( x1 x2 x3 x4 -- x3 x4 x1 x2 )
         $LM    R3,R5,0(SP)
         $ST    R5,0(,SP)
         $STM   TOS,R3,CELL(SP)
         $LR    TOS,R4
         NEXT
end-code

code 2over ( x1 x2 x3 x4 -- x1 x2 x3 x4 x1 x2 )
         $LM    R0,R1,CELL(SP)
         $AHI   SP,-2*CELL
         $STM   R1,TOS,0(SP)
         $LR    TOS,R0
         NEXT
end-code

code ?dup ( x -- 0 | x x )
         $LTR   TOS,TOS
         $BZ    DONE
         DPUSH
DONE     NEXT
end-code

code pick ( xu ... x0 u -- xu ... x0 xu )
         $SHIFT SLL,TOS,CELL/4+1
         $L     TOS,0(TOS,SP)
         NEXT
end-code

code roll ( xu ... x0 u -- ... x0 xu )
         $LR    R3,TOS
         $SHIFT SLL,R3,CELL/4+1
         $L     TOS,0(R3,SP)
         $B     TEST
MOVE     $L     R0,0(R3,SP)
         $ST    R0,CELL(R3,SP)
TEST     $DOWN  R3
         $BNM   MOVE
         DNIP   1
         NEXT
end-code

code depth ( ... -- ... n )
         $L     R1,CTXSP0(,UP)
         $SR    R1,SP
         $SHIFT SRA,R1,CELL/4+1
         DPUSH  R1
         NEXT
end-code

code sp@ ( ... -- ... a-addr )
         DPUSH  SP
         NEXT
end-code

code sp! ( ... a-addr -- ... )
         $LR    SP,TOS
         DPOP
         NEXT
end-code

code >r ( x -- )
         RPUSH  TOS
         DPOP
         NEXT
end-code

code r> ( -- x )
         DPUSH
         RPOP   TOS
         NEXT
end-code

code r@ ( -- x )
         DPUSH
         $L     TOS,0(,RP)
         NEXT
end-code

code rdrop ( -- )
         LA     RP,CELL(,RP)
         NEXT
end-code

code 2>r ( x1 x2 -- )
         $L     R3,0(,SP)
         $AHI   RP,-2*CELL
         $STM   TOS,R3,0(RP)
         DDROP  2
         NEXT
end-code

code 2r> ( -- x1 x2 )
         $LM    R0,R1,0(RP)
         LA     RP,2*CELL(,RP)
         $AHI   SP,-2*CELL
         $STM   R1,TOS,0(SP)
         $LR    TOS,R0
         NEXT
end-code

code 2r@ ( -- x1 x2 )
         $LM    R0,R1,0(RP)
         $AHI   SP,-2*CELL
         $STM   R1,TOS,0(SP)
         $LR    TOS,R0
         NEXT
end-code

code i ( -- n )
         DPUSH
         $L     TOS,0(,RP)
         NEXT
end-code

code i' ( -- n )
         DPUSH
         $L     TOS,CELL(,RP)
         NEXT
end-code

code j ( -- n )
         DPUSH
         $L     TOS,2*CELL(,RP)
         NEXT
end-code

code k ( -- n )
         DPUSH
         $L     TOS,4*CELL(,RP)
         NEXT
end-code

code unloop ( -- )
         LA     RP,2*CELL(,RP)
         NEXT
end-code

code rp@ ( -- a-addr )
         DPUSH  RP
         NEXT
end-code

code rp! ( a-addr -- )
         DPOP   RP
         NEXT
end-code

code resetsp ( ... -- )
         $RESET
         NEXT
end-code

code (a) ( -- x )
         DPUSH  AREG
         NEXT
end-code

code (a!) ( x -- )
         DPOP   AREG
         NEXT
end-code
