*= storage operands
T        START 0
         USING T,12
A        L     1,4(2)
         L     1,4(,2)
         L     1,4(2,3)
         L     1,A(2)
         LM    1,2,4(3)
         LY    1,-8(2,3)
         LA    1,4095
* bytes: 58120004 58102004 58123004 5812C000 98123004 E3123FF8 FF584110 0FFF

*= lengths
T        START 0
         USING T,12
A        DS    CL7
         MVC   A,A
         MVC   A+1,A
         MVC   A(256),0(1)
         MVC   0(0,1),A
         MVC   0(,1),A
         AP    A,A(2)
* bytes: 00000000 00000000 D206C000 C000D206 C001C000 D2FFC000 1000D200 1000C000
* bytes: D2001000 C000FA61 C000C000

*= relative operands across sections
T        START 0
A        J     *+8
         BRCT  1,A
         BRASL 14,B
         LARL  1,A
         CIJE  1,-1,A
B        CSECT
         JLU   A
* bytes: A7F40004 A716FFFE C0E50000 000CC010 FFFFFFF9 EC18FFF6 FF7E0000 00000000
* bytes: C0F4FFFF FFF0

*= instructions are aligned
T        START 0
         DC    X'01'
A        LR    1,2
         DC    AL1(A-T,L'A)
* bytes: 01001812 0202

*= optional operands
T        START 0
         TRTE  2,4
         TRTE  2,4,8
         RISBG 1,2,3,4
         NOPR
         VL    17,0(1)
         SPM   3
         SAM64 a remark
* bytes: B9BF0024 B9BF8024 EC120304 00550700 E7110000 08060430 010E

*= System/370 input and output and keys
* options: -t s370
T        START 0
         SIO   1(2)
         SIOF  1
         TIO   1
         CLRIO 1
         HIO   1
         HDV   1
         TCH   1
         CLRCH 1
         STIDC 1
         RIO   1
         CONCS 1
         DISCS 1
         ISK   1,2
         SSK   3,4
         RRB   1(2)
         RDD   1(2),3
         WRD   1(2),3
         IUCV  1(2)
* bytes: 9C002001 9C010001 9D000001 9D010001 9E000001 9E010001 9F000001 9F010001
* bytes: B2030001 9C020001 B2000001 B2010001 09120834 B2132001 85032001 84032001
* bytes: B2F02001

*= mnemonics that GNU as lacks
* options: -t 64
T        START 0
         SERVC 1,2
         CHSC  1,0
         STHYI 2,4
         JC    3,T
         JLC   3,T
         JCTH  1,T
         JLNOP T
         JLE   T
         JLH   T
         LFI   1,2
         LLGFI 1,2
         PCF   1(2)
* bytes: B2200012 B25F0010 B2560024 A734FFFA C034FFFF FFF8CC16 FFFFFFF5 C004FFFF
* bytes: FFF2C084 FFFFFFEF C024FFFF FFECC019 00000002 C01F0000 0002B218 2001

*= high-word mnemonics
T        START 0
         LHHR  1,2
         LHLR  1,2
         LLHHHLR 1,2
         LLHHLR 1,2
         LLCHHR 1,2
         LLCHLR 1,2
         LLCLHR 1,2
         NHHR  1,2
         NHLR  1,2
         NLHR  1,2
         OHHR  1,2
         OHLR  1,2
         OLHR  1,2
         XHHR  1,2
         XHLR  1,2
         XLHR  1,2
         SLLHH 1,2,5
         SLLHL 1,2,5
         SRLHH 1,2,5
         SRLHL 1,2,5
         RNSBGT 1,2,3,4,5
         ROSBGT 1,2,3,4,5
         RXSBGT 1,2,3,4,5
* bytes: EC12009F 005DEC12 009F205D EC12109F 005DEC12 109F205D EC12189F 005DEC12
* bytes: 189F205D EC12189F 2051EC12 001F0054 EC12001F 2054EC12 203F2054 EC12001F
* bytes: 0056EC12 001F2056 EC12203F 2056EC12 001F0057 EC12001F 2057EC12 203F2057
* bytes: EC12009A 055DEC12 009A255D EC12059F 3B5DEC12 059F1B5D EC128304 0554EC12
* bytes: 83040556 EC128304 0557

*= OPSYN
T        START 0
LOAD     OPSYN LR
LR       OPSYN AR
         LOAD  1,2
         LR    1,2
WORD     OPSYN DC
         WORD  F'1'
* bytes: 18121A12 00000001

*= an instruction of a later machine
* options: -t s360
T        START 0
         BAS   14,0(15)
* error: `BAS` is not an instruction of s360

*= an instruction of an earlier machine
T        START 0
         SIO   0(1)
* error: it exists on s360, s370, s380

*= a deleted instruction
T        START 0
LR       OPSYN ,
         LR    1,2
* error: deleted by `OPSYN`

*= a missing operand
T        START 0
         LR    1
* error: operand 2 of `LR` is missing

*= a blank after a comma
T        START 0
         LR    1, 2
* error: operand 2 of `LR` is missing

*= too many operands
T        START 0
         LR    1,2,3
* error: too many operands

*= a register out of range
T        START 0
         LR    16,1
* error: from 0 to 15, not 16

*= a signed immediate out of range
T        START 0
         LHI   1,X'FFFF'
* error: from -32768 to 32767

*= an unsigned immediate out of range
T        START 0
         MVI   0(1),-1
* error: from 0 to 255

*= a displacement out of range
T        START 0
         L     1,4096(2)
* error: from 0 to 4095

*= an address as an immediate
T        START 0
         LHI   1,T
* error: not an address

*= an address beside a base
T        START 0
         L     1,T(,2)
* error: displacement must be a number

*= a branch too far
T        START 0
         J     T+65536
* error: beyond this instruction

*= a branch to an odd address
T        START 0
         J     T+1
* error: even address
