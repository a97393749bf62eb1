* Made by xforth for z/Architecture (z196), with subroutine threading.
* Assemble with ASMA's target s390x, and the macros of `xforth maclib`.
CONTROL  START 0
         XFORTH MODEL=SUBROUTINE,CELL=8,PSW=Z,PAGE=4096,S370=1,RELATIVE=1,LONG=1,GUARD=KEYS,CATCH=0,FRAMES=0,SCOPED=0
CTXFP    EQU   0
CTXSP0   EQU   8
CTXRP0   EQU   16
CTXFP0   EQU   24
CTXSPLIM EQU   32
CTXRPLIM EQU   40
CTXFPLIM EQU   48
CTXSCOPE EQU   56
CTXSIZE  EQU   80
         XFCONTROL
*
* fib  (sample.fs:8)
F_FIB    DS    0H
*   : fib ( n -- n' )  dup 1 > if  dup 1- recurse  swap 2 - recurse  +  then ;
         CGIJNH 2,1,F_FIB#2
         STMG  8,15,-64(12)
         AGHI  12,-64
         LGR   15,2
         AGHIK 10,15,-1
         CGIJNH 10,1,F_FIB#11
         AGHIK 10,15,-2
         CGIJNH 10,1,F_FIB#7
         AGHIK 2,15,-3
         BRASL 14,F_FIB
         LGR   10,2
         AGHIK 2,15,-4
         BRASL 14,F_FIB
         AGR   10,2
F_FIB#7  AGHIK 2,15,-3
         CGIJNH 2,1,F_FIB#10
         AGHIK 2,15,-4
         BRASL 14,F_FIB
         LGR   9,2
         AGHIK 2,15,-5
         BRASL 14,F_FIB
         AGR   2,9
F_FIB#10 AGR   10,2
F_FIB#11 AGHIK 2,15,-2
         CGIJNH 2,1,F_FIB#20
         AGHIK 9,15,-3
         CGIJNH 9,1,F_FIB#16
         AGHIK 2,15,-4
         BRASL 14,F_FIB
         LGR   9,2
         AGHIK 2,15,-5
         BRASL 14,F_FIB
         AGR   9,2
F_FIB#16 AGHIK 2,15,-4
         CGIJNH 2,1,F_FIB#19
         AGHIK 2,15,-5
         BRASL 14,F_FIB
         LGR   8,2
         AGHIK 2,15,-6
         BRASL 14,F_FIB
         AGR   2,8
F_FIB#19 AGR   2,9
F_FIB#20 AGR   2,10
         LMG   8,15,0(12)
         BR    14
F_FIB#2  BR    14
*
* main  (sample.fs:11)
F_MAIN   DS    0H
*   : main ( -- )  fill-squares  3 squares @ step  51 gcd  total +!  total @ (bye) ;
         LGHI  2,0
         LGHI  3,10
F_MAIN#1 LGR   4,2
         MSGR  4,2
         SLLG  5,2,3
         STG   4,224(5,11)
         LA    2,1(,2)
         BRCTG 3,F_MAIN#1
         STMG  10,15,-48(12)
         AGHI  12,-48
         LG    2,248(,11)
         BRASL 14,F_FIB
         LGHI  3,51
         CGIJE 3,0,F_MAIN#6
F_MAIN#5 LGR   1,2
         DSGR  0,3
         LGR   4,0
         LGR   2,3
         LGR   3,4
         CGIJNE 3,0,F_MAIN#5
F_MAIN#6 LGR   10,2
         AG    10,72(,11)
         STG   10,72(,11)
         LG    3,208(,11)
         CGIJE 3,0,F_MAIN#9
         AGHI  13,-24
         MVGHI 0(13),1
         STG   3,8(,13)
         LA    0,80(,11)
         STG   0,16(,13)
         LGHI  2,9
         BRASL 14,F_TRANSFER
         LA    13,8(,13)
         MVGHI 208(11),0
F_MAIN#9 LGR   2,10
         BRASL 14,F_HALT
