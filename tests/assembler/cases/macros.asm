*= parameters
T        START 0
         MACRO
&L       PUT   &A,&B,&K=9,&S=(1,2)
&L       DC    AL1(&A,&K,&S(2)),C'&B.x'
         MEND
HERE     PUT   1,b
         PUT   2,,K=3,S=(4,5)
         DC    A(HERE)
* bytes: 01090282 A7020305 A7000000 00000000

*= quoted arguments
T        START 0
         MACRO
         PUT   &S,&N
         DC    C&S,AL1(&N)
         MEND
         PUT   'a, b''c',L'T a remark
         PUT   '(',(1+2)*2
* bytes: 816B4082 7D83094D 06

*= a loop
T        START 0
         MACRO
         COUNT &N
&I       SETA  0
.MORE    ANOP
&I       SETA  &I+1
         DC    AL1(&I*&I)
         AIF   (&I LT &N+0).MORE
         MEND
         COUNT 4
* bytes: 01040910

*= globals
T        START 0
         MACRO
         NEXT
         GBLA  &N
         GBLC  &S
         GBLB  &B
&N       SETA  &N+2
&S       SETC  '&S.a'
&B       SETB  (NOT &B)
         DC    AL1(&N,&B),C'&S'
         MEND
         NEXT
         NEXT
         NEXT
* bytes: 02018104 00818106 01818181

*= the first declaration of a global decides its type
T        START 0
         MACRO
         ONE
         GBLA  &N
&N       SETA  5
         MEND
         MACRO
         TWO
         GBLB  &N
         DC    AL1(&N)
         MEND
         ONE
         TWO
* bytes: 05

*= logic
T        START 0
         MACRO
         TEST
&A       SETB  (1 OR 0 AND 0)
&B       SETB  (1 XOR 1 OR 1)
&C       SETB  (NOT 0 AND 0)
&D       SETB  &A AND 'a' NE 'b'
         DC    AL1(&A,&B,&C,&D)
         MEND
         TEST
* bytes: 01000001

*= the order of strings
T        START 0
         MACRO
         TEST  &P
&I       SETA  9
&J       SETA  10
&A       SETB  ('a' LT 'B')
&B       SETB  ('&P' LT 'B')
&C       SETB  ('&I' LT '&J')
         DC    AL1(&A,&B,&C)
         MEND
         TEST  a
* bytes: 000101

*= strings
T        START 0
         MACRO
         TEST  &P
&S       SETC  'a''b&&c'
&N       SETA  K'&S
&T       SETC  '&P'(2,3)
         DC    AL1(&N),C'&T'
         MEND
         TEST  abcde
* bytes: 05828384

*= arrays and computed branches
T        START 0
         MACRO
         PICK  &N
         LCLA  &V(4)
&V(1)    SETA  7,8,9
&I       SETA  &N
         AGO   (&I).A,.B
         DC    X'EE'
.A       ANOP
         DC    AL1(&V(&I))
.B       MEXIT
         MEND
         PICK  1
         PICK  2
         PICK  3
* bytes: 07EE09

*= sublists
T        START 0
         MACRO
&L       TEST  &P
&N       SETA  N'&P
&M       SETA  N'&SYSLIST
         DC    AL1(&N,&M),C'&SYSLIST(0)&SYSLIST(2)'
         MEND
A        TEST  (1,,3),x
B        TEST  plain,y
* bytes: 0303C1A7 0003C2A8

*= attributes
T        START 0
         MACRO
         TEST  &P
&T       SETC  T'&P
&O       SETC  O'&P
&D       SETA  D'&P
         DC    C'&T&O',AL1(&D)
         MEND
F        DS    F
         TEST  F
         TEST  LR
         TEST  BE
         TEST  DC
         TEST  TEST
* bytes: 00000000 C6E401E4 D600E4C5 00E4C100 E4D400

*= system variables
T        START 0
         MACRO
         INNER
         DC    C'&SYSNDX&SYSNEST&SYSMAC&SYSECT&SYSPSW&SYSCCW'
         MEND
         MACRO
         OUTER
         INNER
         MEND
         INNER
         OUTER
* bytes: F0F0F0F1 F1C9D5D5 C5D9E3D7 E2E6E9C3 C3E6F1F0 F0F0F3F2 C9D5D5C5 D9E3D7E2
* bytes: E6E9C3C3 E6F1

*= recursion
T        START 0
         MACRO
         DOWN  &N
&I       SETA  &N-1
         DC    AL1(&N)
         AIF   (&I EQ 0).DONE
         DOWN  &I
.DONE    ANOP
         MEND
         DOWN  3
* bytes: 030201

*= a variable operation
T        START 0
         MACRO
         IF    &C
         B&C   0(1)                a remark with &X and '
         MEND
         IF    E
         IF    NL
* bytes: 47810000 47B10000

*= a macro replaces an instruction
T        START 0
OLD      OPSYN SVC
         MACRO
         SVC   &N
         OLD   &N+1
         MEND
         SVC   1
SVC      OPSYN OLD
         SVC   1
* bytes: 0A020A01

*= a variable from the command line
* options: -D MODE=a
T        START 0
         MACRO
         TEST
         GBLC  &MODE
         DC    C'&MODE'
&MODE    SETC  'b'
         MEND
         TEST
         TEST
* bytes: 8182

*= continued lines
T        START 0
         MACRO
         PUT   &A,               a remark \
               &B
         DC    AL1(&A,&B)
         MEND
         PUT   1,  a remark \
               2
         DC    C'A \
               B'
* bytes: 0102C140 C2

*= MNOTE
T        START 0
         MACRO
         TEST  &P
         MNOTE 8,'&P isn''t right'
         MEND
         TEST  this
* error: this isn't right

*= the chain of calls
T        START 0
         MACRO
         INNER &R
         LR    &R,1
         MEND
         MACRO
         OUTER
         INNER 16
         MEND
         OUTER
* error: which makes this call

*= an unknown keyword
T        START 0
         MACRO
         TEST  &A
         DS    0H
         MEND
         TEST  B=1
* error: no keyword `B`

*= an undefined variable
T        START 0
         MACRO
         TEST
         DC    AL1(&X)
         MEND
         TEST
* error: undefined variable `&X`

*= an undefined sequence symbol
T        START 0
         MACRO
         TEST
         AGO   .NOWHERE
         MEND
         TEST
* error: `.NOWHERE` is not defined

*= a parameter is read-only
T        START 0
         MACRO
         TEST  &A
&A       SETC  'x'
         MEND
         TEST
* error: cannot be set

*= no MEND
T        START 0
         MACRO
         TEST
         DC    F'1'
* error: has no `MEND`

*= conditional assembly in open code
T        START 0
&A       SETA  1
* error: only within a macro

*= a continuation that is not there
T        START 0
         LR    1,2 a remark \
         LR    3,4
* error: no continuation follows

*= a missing file
T        START 0
         COPY  'absent.asm'
* error: cannot find `absent.asm`

*= a label alone
T        START 0
ALONE
* error: needs an operation

*= a variable from -D is no system variable, whatever its name
* options: -D SYSTEM=1
T        START 0
         MACRO
         RESET
         GBLC  &SYSTEM
         DC    C'&SYSTEM'
&SYSTEM  SETC  'x'
         DC    C'&SYSTEM'
         MEND
         RESET
* bytes: F1A7

*= OPSYN takes one name
T        START 0
MOVE     OPSYN LR.X
* error: expected the end of the operands
