* Made by xforth for ESA/390 on a z/Architecture machine, with subroutine threading.
* Assemble with ASMA's target s390, and the macros of `xforth maclib`.
CONTROL  START 0
         XFORTH MODEL=SUBROUTINE,CELL=4,PSW=XA,PAGE=4096,S370=1,RELATIVE=1,LONG=1,GUARD=KEYS,CATCH=0,FRAMES=0,SCOPED=0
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
*   : fib ( n -- n' )  dup 1 > if  dup 1- recurse  swap 2 - recurse  +  then ;
         CHI   2,1
         JNH   F_FIB#2
         AHI   12,-32
         STM   8,15,0(12)
         LR    15,2
         LR    10,15
         AHI   10,-1
         CHI   10,1
         JNH   F_FIB#11
         LR    10,15
         AHI   10,-2
         CHI   10,1
         JNH   F_FIB#7
         LR    2,15
         AHI   2,-3
         BRASL 14,F_FIB
         LR    10,2
         LR    2,15
         AHI   2,-4
         BRASL 14,F_FIB
         AR    10,2
F_FIB#7  LR    2,15
         AHI   2,-3
         CHI   2,1
         JNH   F_FIB#10
         LR    2,15
         AHI   2,-4
         BRASL 14,F_FIB
         LR    9,2
         LR    2,15
         AHI   2,-5
         BRASL 14,F_FIB
         AR    2,9
F_FIB#10 AR    10,2
F_FIB#11 LR    2,15
         AHI   2,-2
         CHI   2,1
         JNH   F_FIB#20
         LR    9,15
         AHI   9,-3
         CHI   9,1
         JNH   F_FIB#16
         LR    2,15
         AHI   2,-4
         BRASL 14,F_FIB
         LR    9,2
         LR    2,15
         AHI   2,-5
         BRASL 14,F_FIB
         AR    9,2
F_FIB#16 LR    2,15
         AHI   2,-4
         CHI   2,1
         JNH   F_FIB#19
         LR    2,15
         AHI   2,-5
         BRASL 14,F_FIB
         LR    8,2
         LR    2,15
         AHI   2,-6
         BRASL 14,F_FIB
         AR    2,8
F_FIB#19 AR    2,9
F_FIB#20 AR    2,10
         LM    8,15,0(12)
         LA    12,32(,12)
         BR    14
F_FIB#2  BR    14
*
* main  (sample.fs:11)
F_MAIN   DS    0H
*   : main ( -- )  fill-squares  3 squares @ step  51 gcd  total +!  total @ (bye) ;
         LHI   2,0
         LHI   3,10
F_MAIN#1 LR    4,2
         MSR   4,2
         LR    5,2
         SLL   5,2
         ST    4,176(5,11)
         AHI   2,1
         BRCT  3,F_MAIN#1
         AHI   12,-24
         STM   10,15,0(12)
         L     2,188(,11)
         BRASL 14,F_FIB
         LHI   3,51
         LTR   3,3
         JE    F_MAIN#6
F_MAIN#5 LR    0,2
         SRDA  0,32
         DR    0,3
         LR    4,0
         LR    2,3
         LR    3,4
         LTR   3,3
         JNE   F_MAIN#5
F_MAIN#6 LR    10,2
         A     10,36(,11)
         ST    10,36(,11)
         L     3,168(,11)
         LTR   3,3
         JE    F_MAIN#9
         AHI   13,-12
         LHI   0,1
         ST    0,0(,13)
         ST    3,4(,13)
         LA    0,40(,11)
         ST    0,8(,13)
         LHI   2,9
         BRASL 14,F_TRANSFER
         LA    13,4(,13)
         LHI   0,0
         ST    0,168(,11)
F_MAIN#9 LR    2,10
         BRASL 14,F_HALT
