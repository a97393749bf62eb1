\ Multiplication and division. A divide that fails is a program check, which becomes -10 or -11.

(wide?) [if]

code * ( n1 n2 -- n3 )
         MSG    TOS,0(,SP)
         DNIP   1
         NEXT
end-code

code um* ( u1 u2 -- ud )
         LG     R3,0(,SP)
         MLGR   TOS,TOS
         STG    R3,0(,SP)
         NEXT
end-code

\ A negative factor adds the other one to the high half of the unsigned product.
code m* ( n1 n2 -- d )
         LG     R3,0(,SP)
         SRAG   R0,R3,63
         NGR    R0,TOS
         SRAG   R1,TOS,63
         NGR    R1,R3
         MLGR   TOS,TOS
         SGR    TOS,R0
         SGR    TOS,R1
         STG    R3,0(,SP)
         NEXT
end-code

code um/mod ( ud u1 -- u2 u3 )
         LMG    R0,R1,0(SP)
         DLGR   R0,TOS
         XFRESULTS 1
end-code

code sm/rem ( d n1 -- n2 n3 )
         LMG    R0,R1,0(SP)
         SRAG   R4,R0,63       the remainder's sign
         SRAG   R5,TOS,63
         XGR    R5,R4          the quotient's
         XGR    R0,R4
         XGR    R1,R4
         SLGR   R1,R4
         SLBGR  R0,R4
         LPGR   R3,TOS
         DLGR   R0,R3
         XGR    R0,R4
         SGR    R0,R4
         XGR    R1,R5
         SGR    R1,R5
         JZ     FITS
         XGR    R5,R1
         LTGR   R5,R5
         JNM    FITS
         $THROW -11
FITS     XFRESULTS 1
end-code
[else]

code * ( n1 n2 -- n3 )
         LR     R1,TOS
         M      R0,0(,SP)
         LR     TOS,R1
         DNIP   1
         NEXT
end-code

code m* ( n1 n2 -- d )
         L      R3,0(,SP)
         MR     TOS,TOS
         ST     R3,0(,SP)
         NEXT
end-code

code sm/rem ( d n1 -- n2 n3 )
         LM     R0,R1,0(SP)
         DR     R0,TOS
         XFRESULTS 1
end-code

(has-long-relative?) [if]

code um* ( u1 u2 -- ud )
         L      R3,0(,SP)
         MLR    TOS,TOS
         ST     R3,0(,SP)
         NEXT
end-code

code um/mod ( ud u1 -- u2 u3 )
         LM     R0,R1,0(SP)
         DLR    R0,TOS
         XFRESULTS 1
end-code
[else]

\ A factor that looks negative takes the other one from the high half of the signed product.
code um* ( u1 u2 -- ud )
         L      R3,0(,SP)
         LR     R0,R3
         SRA    R0,31
         NR     R0,TOS
         LR     R1,TOS
         SRA    R1,31
         NR     R1,R3
         MR     TOS,TOS
         AR     TOS,R0
         AR     TOS,R1
         ST     R3,0(,SP)
         NEXT
end-code

\ DR is signed. It finds all but the quotient's last bit for a divisor that looks positive;
\ the loop finds the rest by shifting and subtracting.
code um/mod ( ud u1 -- u2 u3 )
         LM     R0,R1,0(SP)
         CLR    R0,TOS
         $BNL   FAIL
         LA     R3,32
         LTR    TOS,TOS
         $BM    SHIFT
         LR     R4,R1
         SRDL   R0,1
         DR     R0,TOS
         SLL    R4,31
         OR     R1,R4
         LA     R3,1
SHIFT    LTR    R0,R0
         SLDL   R0,1
         $BM    TAKE
         CLR    R0,TOS
         $BL    COUNT
TAKE     SR     R0,TOS
         S      R1,XFTRUE
COUNT    $BCT   R3,SHIFT
         XFRESULTS 1
FAIL     LTR    TOS,TOS
         $BZ    ZERO
         $THROW -11
ZERO     $THROW -10
end-code
[then]
[then]

code / ( n1 n2 -- n3 )
         XFQUOTIENT
         $LR    TOS,R1
         DNIP   1
         NEXT
end-code

code mod ( n1 n2 -- n3 )
         XFQUOTIENT
         $LR    TOS,R0
         DNIP   1
         NEXT
end-code

code /mod ( n1 n2 -- n3 n4 )
         XFQUOTIENT
         XFRESULTS 0
end-code
