*= negative address constants
T        START 0
         DC    A(-1),Y(-2),AL3(-129)
* warning: sign of a negative
* bytes: FFFFFFFF FFFEFFFF 7F
* asma: 000000FF 00FE00FF 7F

*= the location within a constant
T        START 0
         DC    4AL1(*-T),X'01',AL1(*-T)
* warning: address of the value
* bytes: 00010203 0105
* asma: 00000000 0100

*= ampersands
T        START 0
         DC    C'&&&&'
* warning: one ampersand
* bytes: 5050
* asma: 50

*= ampersands in a term
T        START 0
         LA    1,C'&&'/256
* warning: one ampersand
* bytes: 41100000
* asma: 41100050

*= arithmetic on two parameters
T        START 0
         MACRO
         SUM   &P,&Q
&I       SETA  &P+&Q
         DC    AL1(&I)
         MEND
         SUM   2,3
* warning: ASMA does not support
* bytes: 05
* asma: fails

*= characters beyond 94C
T        START 0
         DC    C'[]^\`{}~'
* warning: code page 1047
* bytes: ADBD5FE0 79C0D0A1
* asma: 5B5D5E5C 607B7D7E

*= implied lengths
T        START 0
         USING T,1
         DC    X'00'
A        DC    CL3' '
         MVC   A-1,A
         MVC   *,A
* warning: implied length
* bytes: 00404040 D2021000 1001D205 100A1001
* asma: 00404040 D2001000 1001D200 100A1001

*= the length of a section so far
T        START 0
         DC    F'1'
N        EQU   L'T
         DC    AL1(N)
* warning: size so far
* bytes: 00000001 04
* asma: 00000001 00

*= misencoded mnemonics
T        START 0
         JLNL  T
         NOTR  1,2
         NOTGR 1,2
         LLHFR 1,2
         LLHLHR 1,2
* warning: as the architecture defines
* bytes: C0B40000 0000B976 2012B966 2012EC12 009F2051 EC12109F 2051
* asma: C0840000 0000B976 0012B966 0012EC12 001F2051 EC12009F 3251

*= a value cut by its modifier
T        START 0
         DC    HL1'999',AL1(256)
* warning: cut to fit
* bytes: E700

*= an operand that a macro omits
T        START 0
         MACRO
         ZERO
         SLR   0
         MEND
         ZERO
* warning: taken to be 0
* bytes: 1F00

*= element 1 of a plain argument
T        START 0
         MACRO
         TEST  &P
         DC    C'<&P(1)>'
         MEND
         TEST  a
* warning: argument itself
* bytes: 4C816E
* asma: 4C6E

*= NOT before a comparison
T        START 0
         MACRO
         TEST
&B       SETB  (NOT 2 EQ 3)
         DC    AL1(&B)
         MEND
         TEST
* warning: whole comparison
* bytes: 01
* asma: 00

*= NOT before a comparison that starts with a parenthesis
T        START 0
         MACRO
         TEST
&B       SETB  (NOT (2) EQ 3)
&C       SETB  (NOT (2 EQ 3))
         DC    AL1(&B,&C)
         MEND
         TEST
* warning: whole comparison
* bytes: 0101
* asma: 0001

*= a last pool after a backward ORG
T        START 0
         USING T,1
         L     1,=F'7'
         DC    F'1'
         ORG   T+4
* warning: end of the section
* bytes: 58101008 00000001 00000007
* asma: fails

*= what ASMA lacks in macros
T        START 0
         MACRO
         TEST  &P,&Q
         LCLC  &S(3)
&I       SETA  2
&S(&I)   SETC  'a'.'b'
&T       SETC  '&S(2)cd'(3,*)
         AIF   (&Q EQ 1 AND NOT 0).YES
         MEXIT
.YES     DC    C'&T&P(2,1)'
         MEND
         TEST  (x,(y,z)),1
* warning: ASMA does not support
* bytes: 8384A8
* asma: fails

*= a large immediate in an extended compare
T        START 0
         CLIJE 1,200,T
* warning: ASMA does not support
* bytes: EC180000 C87F
* asma: fails

*= an early remark in a macro
T        START 0
         MACRO
         TEST
 LR 1,2 note
         MEND
         TEST
* warning: before column 16
* bytes: 1812
* asma: fails

*= statements after END
T        START 0
         DC    X'01'
         END
         DC    X'02'
* warning: after `END`
* bytes: 01
* asma: fails
