*= precedence and signs
T        START 0
         DC    AL1(1+2*3,(1+2)*3,--3,5-(-2),10+-7/2,10-7/2,5/0)
* bytes: 07090307 060700

*= self-defining terms
T        START 0
         DC    A(X'FFFFFFFF',B'101',C'AB',CA'a',C''''),AD(X'FFFFFFFFFFFFFFFF')
* bytes: FFFFFFFF 00000005 0000C1C2 00000061 0000007D 00000000 FFFFFFFF FFFFFFFF

*= beyond 64 bits
T        START 0
         DC    AL1(X'10000000000000000'/X'4000000000000000')
* bytes: 04

*= lengths of EQU
T        START 0
A        DS    CL7
B        EQU   A+1
C        EQU   B-A
D        EQU   5,4
E        EQU   *
         DC    AL1(L'B,L'C,L'D,L'E)
* bytes: 00000000 00000007 010401

*= a dummy field beside an address
T        START 0
D        DSECT
         DS    F
F2       DS    F
T        CSECT
         DC    A(T+F2,F2+T,F2-D)
* bytes: 00000004 00000004 00000004

*= case is ignored
T        START 0
Abc      dc    x'0a',al1(l'ABC),a(aBC)
* bytes: 0A010000 00000000

*= case counts
* options: --case
T        START 0
a        DC    X'01'
A        DC    AL1(A-a)
* bytes: 0101

*= an undefined symbol
T        START 0
         DC    A(NOWHERE)
* error: undefined symbol `NOWHERE`

*= a forward reference in EQU
T        START 0
A        EQU   B
B        EQU   1
* error: defined above

*= a symbol defined twice
T        START 0
A        EQU   1
A        EQU   1
* error: `A` is already defined

*= the sum of two addresses
T        START 0
         DC    A(T+T)
* error: cannot be added

*= an address multiplied
T        START 0
         DC    A(T*2)
* error: multiplied

*= a number beyond 127 bits
T        START 0
         DC    A(X'FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF')
* error: 127 bits
