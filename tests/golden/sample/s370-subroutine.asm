* Made by xforth for System/370, extended-control mode, with subroutine threading.
* Assemble with ASMA's target s370, and the macros of `xforth maclib`.
CONTROL  START 0
         XFORTH MODEL=SUBROUTINE,CELL=4,PSW=EC,PAGE=2048,S370=1,RELATIVE=0,LONG=0,GUARD=KEYS,CATCH=0,FRAMES=0,SCOPED=0
CTXFP    EQU   0
CTXSP0   EQU   4
CTXRP0   EQU   8
CTXFP0   EQU   12
CTXSPLIM EQU   16
CTXRPLIM EQU   20
CTXFPLIM EQU   24
CTXSCOPE EQU   28
CTXSIZE  EQU   40
         XFCONTROL
*
* fib  (sample.fs:8)
F_FIB    DS    0H
         USING F_FIB,15
*   : fib ( n -- n' )  dup 1 > if  dup 1- recurse  swap 2 - recurse  +  then ;
         C     2,=F'1'
         BNH   F_FIB#2
         A     12,=F'-32'
         STM   7,14,0(12)
         LR    10,2
         LR    9,10
         BCTR  9,0
         C     9,=F'1'
         BNH   F_FIB#11
         LR    9,10
         A     9,=F'-2'
         C     9,=F'1'
         BNH   F_FIB#7
         LR    2,10
         A     2,=F'-3'
         BAL   14,F_FIB
         LR    9,2
         LR    2,10
         A     2,=F'-4'
         BAL   14,F_FIB
         AR    9,2
F_FIB#7  LR    2,10
         A     2,=F'-3'
         C     2,=F'1'
         BNH   F_FIB#10
         LR    2,10
         A     2,=F'-4'
         BAL   14,F_FIB
         LR    8,2
         LR    2,10
         A     2,=F'-5'
         BAL   14,F_FIB
         AR    2,8
F_FIB#10 AR    9,2
F_FIB#11 LR    2,10
         A     2,=F'-2'
         C     2,=F'1'
         BNH   F_FIB#20
         LR    7,10
         A     7,=F'-3'
         C     7,=F'1'
         BNH   F_FIB#16
         LR    2,10
         A     2,=F'-4'
         BAL   14,F_FIB
         LR    7,2
         LR    2,10
         A     2,=F'-5'
         BAL   14,F_FIB
         AR    7,2
F_FIB#16 LR    2,10
         A     2,=F'-4'
         C     2,=F'1'
         BNH   F_FIB#19
         LR    2,10
         A     2,=F'-5'
         BAL   14,F_FIB
         LR    8,2
         LR    2,10
         A     2,=F'-6'
         BAL   14,F_FIB
         AR    2,8
F_FIB#19 AR    2,7
F_FIB#20 AR    2,9
         LM    7,14,0(12)
         LA    12,32(,12)
         BR    14
F_FIB#2  BR    14
         LTORG
         DROP  15
*
* main  (sample.fs:11)
F_MAIN   DS    0H
         USING F_MAIN,15
*   : main ( -- )  fill-squares  3 squares @ step  51 gcd  total +!  total @ (bye) ;
         LA    6,1
         LA    2,0
         LA    3,10
F_MAIN#1 LR    0,2
         LR    1,2
         MR    0,0
         LR    4,1
         LR    5,2
         SLL   5,2
         ST    4,176(5,11)
         AR    2,6
         BCT   3,F_MAIN#1
         A     12,=F'-20'
         STM   10,14,0(12)
         L     2,188(,11)
         L     15,=A(F_FIB)
         BALR  14,15
         L     15,F_MAIN#B0-*(,14)
         LA    3,51
         LTR   3,3
         BE    F_MAIN#6
F_MAIN#5 LR    0,2
         SRDA  0,32
         DR    0,3
         LR    4,0
         LR    2,3
         LR    3,4
         LTR   3,3
         BNE   F_MAIN#5
F_MAIN#6 LR    10,2
         A     10,36(,11)
         ST    10,36(,11)
         L     3,168(,11)
         LTR   3,3
         BE    F_MAIN#9
         A     13,=F'-12'
         LA    0,1
         ST    0,0(,13)
         ST    3,4(,13)
         LA    0,40(,11)
         ST    0,8(,13)
         LA    2,9
         L     15,=A(F_TRANSFER)
         BALR  14,15
         L     15,F_MAIN#B0-*(,14)
         LA    13,4(,13)
         LA    0,0
         ST    0,168(,11)
F_MAIN#9 LR    2,10
         L     15,=A(F_HALT)
         BALR  14,15
F_MAIN#B0 DC   A(F_MAIN)
         LTORG
         DROP  15
