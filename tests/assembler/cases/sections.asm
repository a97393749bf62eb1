*= sections are resumed and aligned
T        START 0
         DC    X'01'
U        CSECT
         DC    A(U,V)
T        CSECT
         DC    X'02'
V        CSECT
         DC    X'03'
* bytes: 01020000 00000000 00000008 00000010 03

*= a region that is not aligned
T        START 259
         DC    A(*)
* bytes: 00000000 00000001 08

*= several regions
A        START 0,LOW
         DC    X'01'
B        START 64,HIGH
         DC    A(B,HIGH)
LOW      REGION
         DC    AL1(M'B,L'HIGH,B-A)
* bytes: 01040840 00000040 00000040 00000000

*= no START
         DC    X'01'
A        CSECT
         DC    A(A)
         CSECT
         DC    X'02'
* bytes: 01020000 00000000 00000008

*= ORG
T        START 0
         DC    X'0102030405'
OLD      ORG   T+1
         DC    X'FF'
         ORG   ,
         DC    A(OLD)
         ORG   *+3
* bytes: 01FF0304 05000000 00000005 000000

*= CNOP
T        START 0
         DC    X'01'
A        CNOP  6,8
         DC    X'02'
         CNOP  0,4
         DC    A(A)
* bytes: 01000700 07000200 00000002

*= the nearest base wins, then the highest
T        START 0
         USING T,3
         USING T,5
         USING T+8,2
         LA    1,T+4
         LA    1,T+9
         DROP  5,2
         LA    1,T+9
         USING T+64,3,4
         LAY   1,T
         LA    1,T+5000
* bytes: 41105004 41102001 41103009 E3103FC0 FF714110 4348

*= register 0 among equals
T        START 0
         USING T,12
         USING T,0
         LA    1,T
         USING T,4
         LA    1,T
         DROP  0
         USING T,0
         USING T,3
         LA    1,T
* bytes: 41100000 41104000 41100000

*= PUSH and POP
T        START 0
         USING T,3
         PUSH  USING,PRINT
         USING T,5
         LA    1,T
         POP   USING,PRINT
         LA    1,T
* bytes: 41105000 41103000

*= one register for a dummy section and an address
T        START 0
D        DSECT
         DS    F
F        DS    F
T        CSECT
         USING D,5
         USING T,5
         LA    1,F
         LA    1,T+8
         DROP  5
         LA    1,F
* bytes: 41105004 41105008 41105004

*= every PSW format
T        START 0
         PSWS  1,1,1,3,2
         PSW360 255,15,15,63,2
         PSW67 7,15,15,255,2,32
         PSWBC 255,15,7,63,2
         PSWEC 255,15,7,255,2
         PSW380 255,1,2,255,2,31
         PSWXA 255,1,2,255,2
         PSWE370 255,1,2,255,2,1
         PSWE390 4,1,2,3,T,31
         PSWZ  255,1,2,255,2
         PSWZ  0,0,0,0,2,64
         PSWZS 0,0,0,0,2
         PSWZS 0,0,0,0,2,31
* bytes: 33000002 00000000 FFFF0000 3F000002 0FFFFF00 00000002 FFF70000 3F000002
* bytes: 47FFBF00 00000002 471ABF00 80000002 471ABF00 00000002 471AFF00 80000002
* bytes: 041A0300 80000000 FF12FF00 00000000 00000000 00000002 00000001 80000000
* bytes: 00000000 00000002 00080001 80000002 00080000 80000002

*= XMODE
T        START 0
         PSW   0,0,2,0,8
         CCW   1,T+8,X'61',80
         XMODE PSW,BC
         XMODE CCW,0
         PSW   0,0,2,0,8
         CCW   1,T+8,X'61',80
* bytes: 00020000 00000000 00000000 00000008 01600050 00000008 00020000 00000008
* bytes: 01000008 60000050

*= listing controls have no effect
T        START 0
         TITLE 'A'
         PRINT OFF,NOGEN
         EJECT
         SPACE 2
T        AMODE 31
         DC    X'01'
* bytes: 01

*= no base register
T        START 0
         L     1,T
* error: no base register reaches

*= beyond a base register
T        START 0
         USING T,1
         L     1,T+4096
* error: 4096 bytes from the base in register 1

*= ORG to a number
T        START 0
         ORG   8
* error: needs an address

*= ORG into another section
T        START 0
U        CSECT
         ORG   T+8
* error: another section

*= ORG below the section
T        START 0
         ORG   T-8
* error: below the start

*= a bad CNOP
T        START 0
         CNOP  1,8
* error: even byte

*= a bad addressing mode
T        START 0
         PSWE390 0,0,0,0,0,64
* error: no addressing mode 64

*= PSW turned off
T        START 0
         XMODE PSW,none
         PSW   0,0,0,0,0
* error: no format

*= POP without PUSH
T        START 0
         POP   USING
* error: no `PUSH USING`
