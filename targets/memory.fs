\ Fetching, storing and block operations.

code @ ( a-addr -- x )
         $L     TOS,0(,TOS)
         NEXT
end-code

code ! ( x a-addr -- )
         $L     R1,0(,SP)
         $ST    R1,0(,TOS)
         DDROP  2
         NEXT
end-code

code +! ( n a-addr -- )
         $L     R1,0(,SP)
         $A     R1,0(,TOS)
         $ST    R1,0(,TOS)
         DDROP  2
         NEXT
end-code

code c@ ( c-addr -- char )
         $LC    TOS,0(,TOS)
         NEXT
end-code

code c! ( char c-addr -- )
         $L     R1,0(,SP)
         STC    R1,0(,TOS)
         DDROP  2
         NEXT
end-code

code w! ( x addr -- )
         $L     R1,0(,SP)
         STH    R1,0(,TOS)
         DDROP  2
         NEXT
end-code

code l! ( x addr -- )
         $L     R1,0(,SP)
         ST     R1,0(,TOS)
         DDROP  2
         NEXT
end-code

(wide?) [if]
code w@ ( addr -- u )
         LLGH   TOS,0(,TOS)
         NEXT
end-code

code l@ ( addr -- u )
         LLGF   TOS,0(,TOS)
         NEXT
end-code
[else]
code w@ ( addr -- u )
         LH     TOS,0(,TOS)
         SLL    TOS,16
         SRL    TOS,16
         NEXT
end-code

code l@ ( addr -- u )
         L      TOS,0(,TOS)
         NEXT
end-code
[then]

code 2@ ( a-addr -- x1 x2 )
         $LM    TOS,R3,0(TOS)
         $DOWN  SP
         $ST    R3,0(,SP)
         NEXT
end-code

code 2! ( x1 x2 a-addr -- )
         $LM    R0,R1,0(SP)
         $STM   R0,R1,0(TOS)
         DDROP  3
         NEXT
end-code

\ The first block is made by XC or by spreading its first byte; each further one is its copy.
code fill ( c-addr u char -- )
         $LM    R3,R4,0(SP)
         $LTR   R3,R3
         $BZ    DONE
         STC    TOS,0(,R4)
         $BCTR  R3,0
         LA     R6,256
         $CLR   R3,R6
         $BNL   LONG
         $LTR   R3,R3
         $BZ    DONE
         $BCTR  R3,0
         $EX    R3,SPREAD
DONE     DDROP  3
         NEXT
LONG     CLI    0(R4),0
         $BE    CLEAR
         MVC    1(255,R4),0(R4)
         $B     NEXTONE
CLEAR    XC     0(256,R4),0(R4)
         $B     NEXTONE
BLOCK    MVC    256(256,R4),0(R4)
         $AR    R4,R6
NEXTONE  $SR    R3,R6
         $CLR   R3,R6
         $BNL   BLOCK
         $EX    R3,REST
         $B     DONE
SPREAD   MVC    1(1,R4),0(R4)
REST     MVC    256(1,R4),0(R4)
end-code

code cmove ( c-addr1 c-addr2 u -- )
         $LM    R4,R5,0(SP)
         XFFORWARD
end-code

\ A move to a higher, overlapping place goes backwards, through a block on the return stack.
code move ( addr1 addr2 u -- )
         $LM    R4,R5,0(SP)
         $LR    R0,R4
         $SR    R0,R5
         $CLR   R0,TOS
         $BL    BACK
         XFFORWARD
BACK     LA     R6,256
         $SR    RP,R6
         $BCTR  TOS,0
         LA     R3,255
         $NR    R3,TOS
         $SR    TOS,R3
         $AR    R4,TOS
         $AR    R5,TOS
         $EX    R3,TAKE
         $EX    R3,PUT
         $B     TEST
BLOCK    $SR    R4,R6
         $SR    R5,R6
         MVC    0(256,RP),0(R5)
         MVC    0(256,R4),0(RP)
TEST     $SR    TOS,R6
         $BNM   BLOCK
         $AR    RP,R6
         DDROP  3
         NEXT
TAKE     MVC    0(1,RP),0(R5)
PUT      MVC    0(1,R4),0(RP)
end-code

code compare ( c-addr1 u1 c-addr2 u2 -- n )
         $LM    R3,R5,0(SP)    c-addr2, u1, c-addr1
         $LR    R6,TOS
         $CLR   R4,R6
         $BNL   COMMON
         $LR    R6,R4
COMMON   LA     R0,256
         $B     TEST
BLOCK    CLC    0(256,R5),0(R3)
         $BNE   ORDER
         $AR    R3,R0
         $AR    R5,R0
         $SR    R6,R0
TEST     $CLR   R6,R0
         $BH    BLOCK
         $LTR   R6,R6
         $BZ    LENGTHS
         $BCTR  R6,0
         $EX    R6,REST
         $BNE   ORDER
LENGTHS  $CLR   R4,TOS
ORDER    DNIP   3
         LA     TOS,1
         $BH    DONE
         LA     TOS,0
         $BE    DONE
         $BCTR  TOS,0
DONE     NEXT
REST     CLC    0(1,R5),0(R3)
end-code
