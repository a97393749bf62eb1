\ Addition, logic and comparison.

code + ( n1 n2 -- n3 )
         $A     TOS,0(,SP)
         DNIP   1
         NEXT
end-code

code - ( n1 n2 -- n3 )
         $LCR   TOS,TOS
         $A     TOS,0(,SP)
         DNIP   1
         NEXT
end-code

code negate ( n1 -- n2 )
         $LCR   TOS,TOS
         NEXT
end-code

code abs ( n -- u )
         $LPR   TOS,TOS
         NEXT
end-code

code min ( n1 n2 -- n3 )
         $C     TOS,0(,SP)
         $BL    KEEP
         $L     TOS,0(,SP)
KEEP     DNIP   1
         NEXT
end-code

code max ( n1 n2 -- n3 )
         $C     TOS,0(,SP)
         $BH    KEEP
         $L     TOS,0(,SP)
KEEP     DNIP   1
         NEXT
end-code

code 1+ ( n1 -- n2 )
         $S     TOS,XFTRUE
         NEXT
end-code

code 1- ( n1 -- n2 )
         $BCTR  TOS,0
         NEXT
end-code

code 2* ( x1 -- x2 )
         $AR    TOS,TOS
         NEXT
end-code

code 2/ ( x1 -- x2 )
         $SHIFT SRA,TOS,1
         NEXT
end-code

code cells ( n1 -- n2 )
         $SHIFT SLL,TOS,CELL/4+1
         NEXT
end-code

code cell+ ( a-addr1 -- a-addr2 )
         $AHI   TOS,CELL
         NEXT
end-code

code and ( x1 x2 -- x3 )
         $N     TOS,0(,SP)
         DNIP   1
         NEXT
end-code

code or ( x1 x2 -- x3 )
         $O     TOS,0(,SP)
         DNIP   1
         NEXT
end-code

code xor ( x1 x2 -- x3 )
         $X     TOS,0(,SP)
         DNIP   1
         NEXT
end-code

code invert ( x1 -- x2 )
         $X     TOS,XFTRUE
         NEXT
end-code

code lshift ( x1 u -- x2 )
         $LR    R1,TOS
         DPOP
         $SHIFT SLL,TOS,0(R1)
         NEXT
end-code

code rshift ( x1 u -- x2 )
         $LR    R1,TOS
         DPOP
         $SHIFT SRL,TOS,0(R1)
         NEXT
end-code

code arshift ( x1 u -- x2 )
         $LR    R1,TOS
         DPOP
         $SHIFT SRA,TOS,0(R1)
         NEXT
end-code

code d+ ( d1 d2 -- d3 )
         $LM    R3,R5,0(SP)
         $AR    TOS,R4
         $ALR   R5,R3
         $BC    12,DONE        no carry
         $S     TOS,XFTRUE
DONE     DNIP   2
         $ST    R5,0(,SP)
         NEXT
end-code

code d- ( d1 d2 -- d3 )
         $LM    R3,R5,0(SP)
         $SR    R4,TOS
         $SLR   R5,R3
         $BC    3,DONE         no borrow
         $BCTR  R4,0
DONE     $LR    TOS,R4
         DNIP   2
         $ST    R5,0(,SP)
         NEXT
end-code

code = ( x1 x2 -- flag )
         XFCOMPARE C,E
end-code

code <> ( x1 x2 -- flag )
         XFCOMPARE C,NE
end-code

code < ( x1 x2 -- flag )
         XFCOMPARE C,L
end-code

code > ( x1 x2 -- flag )
         XFCOMPARE C,H
end-code

code u< ( x1 x2 -- flag )
         XFCOMPARE CL,L
end-code

code u> ( x1 x2 -- flag )
         XFCOMPARE CL,H
end-code

code 0= ( x -- flag )
         $LTR   TOS,TOS
         $FLAG  Z
end-code

code 0<> ( x -- flag )
         $LTR   TOS,TOS
         $FLAG  NZ
end-code

code 0> ( x -- flag )
         $LTR   TOS,TOS
         $FLAG  P
end-code

code 0< ( n -- flag )
         $SHIFT SRA,TOS,63
         NEXT
end-code
