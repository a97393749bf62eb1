*= integers
T        START 0
         DC    F'1,-1',H'+2',FD'-3',D'4',F'U4294967295',FL3'-2',HL1'7',F'1 000'
* bytes: 00000001 FFFFFFFF 00020000 00000000 FFFFFFFF FFFFFFFD 00000000 00000004
* bytes: FFFFFFFF FFFFFE07 000003E8

*= hexadecimal and binary
T        START 0
         DC    X'1,234',XL3'AB',XL1'0102',X'01 02',B'100000001',BL2'1'
* bytes: 01023400 00AB0201 02010100 01

*= characters
T        START 0
         DC    C'It''s A&&B, (c)',CL3'A',CL1'AB',CA'Az',CAL3'A',CE'0',C''
* bytes: C9A37DA2 40C150C2 6B404D83 5DC14040 C1417A41 2020F0

*= packed and zoned
T        START 0
         DC    P'1.5,-22',PL3'U1',PL1'123',Z'12,-3',ZL3'1',ZL2'12345'
         DC    P'123456789012345678901234567890123456'
* bytes: 015C022D 00001F3C F1C2D3F0 F0C1F4C5 01234567 89012345 67890123 45678901
* bytes: 23456C

*= decimal floats
T        START 0
         DC    ED'1.5',DD'-1.5E3',LD'1',ED'0.00',DD'1234567890123456789',ED'1999999.5',ED'8898899'
         DC    ED'8352034.5',ED'8352034.5R8',ED'-1.00000001R11',ED'1.99999999R9'
* bytes: 22400015 00000000 A2400000 00000015 22080000 00000000 00000000 00000001
* bytes: 22300000 00000000 264534B9 C1E28E57 2A500000 6A51F87F 6A574835 6A574834
* bytes: A5F00001 25F3FCFF

*= special decimal floats
T        START 0
         DC    DD'(INF)',DD'-(NAN)',ED'(MAX)',ED'(MIN)',ED'(DMIN)',ED'(SNAN)'
* bytes: 78000000 00000000 FC000000 00000000 77F3FCFF 04000000 00000001 7E000000

*= addresses
T        START 0
         DC    A(LATER,5),AD(LATER+1),Y(LATER-T),AL3(LATER),AL1(L'LATER)
LATER    DC    2A(T+4)
* bytes: 00000018 00000005 00000000 00000019 00180000 18040000 00000004 00000004

*= based addresses
T        START 0
         USING T,12
         DC    S(LATER),SY(LATER+70000)
LATER    DS    F
* bytes: C008C178 11000000 00000000

*= duplication and length from expressions
T        START 0
N        EQU   3
         DC    (N)X'AB',XL(N+1)'1',2H'1,2',0F'9',X'01'
         DC    0F
         DC    X'02'
* bytes: ABABAB00 00000100 00010002 00010002 01000000 02

*= DS makes zeros and wipes
T        START 0
         DC    X'FFFFFFFFFFFFFFFF'
         ORG   T
         DS    C,H
         ORG
         DS    2CL3
         DS    C'ABC'
* bytes: 00FF0000 FFFFFFFF 00000000 00000000 00

*= attributes
T        START 0
A        DC    C'AB',F'1'
B        DS    3CL2,H
P        DC    P'1.25'
         DC    AL1(L'A,L'B,I'P,S'P,T'A,D'A,L'T)
* bytes: C1C20000 00000001 00000000 00000000 125C0202 0102C301 19

*= the order of a literal pool
T        START 0
         USING T,1
         L     1,=X'01'
         L     1,=H'1'
         L     1,=A(*)
         L     1,=F'1'
         L     1,=2H'7'
         L     1,=D'1'
         L     1,=F'1'
         L     1,=XL16'1'
         L     1,=X'0102,03'
         L     1,=S(T)
POOL     LTORG
         DC    A(POOL)
* bytes: 5810105C 58101050 5810104C 58101048 58101052 58101040 58101048 58101030
* bytes: 58101056 5810105A 00000000 00000000 00000000 00000000 00000000 00000001
* bytes: 00000000 00000001 00000001 00000008 00010007 00070102 03001000 01000000
* bytes: 00000030

*= a pool after each LTORG and at the end
T        START 0
         USING T,1
         L     1,=F'1'
         LTORG
         CLC   =C'ABC',T
         LARL  1,=F'1'
         CCW1  1,=C'HI',0,2
         END
* bytes: 58101004 00000001 D5021026 1000C010 00000009 00000000 01000002 00000024
* bytes: 00000001 C8C9C1C2 C3

*= overflow
T        START 0
         DC    H'70000'
* error: 70000 does not fit in 2 bytes

*= a fraction in an integer
T        START 0
         DC    D'1.5'
* error: constants are integers

*= hexadecimal floating point
T        START 0
         DC    E'1.5'
* error: not supported

*= a decimal float that overflows
T        START 0
         DC    ED'1E100'
* error: too large

*= no value
T        START 0
         DC    F
* error: expected a value in quotes

*= a bad digit
T        START 0
         DC    X'0G'
* error: `G` is not a digit

*= a length out of range
T        START 0
         DC    FL9'1'
* error: must be from 1 to 8

*= a field of a dummy section
T        START 0
D        DSECT
F        DS    F
T        CSECT
         DC    A(F)
* error: dummy section

*= a character beyond the code page
T        START 0
         DC    C'€'
* error: not in the code page

*= an empty literal
T        START 0
         L     1,=0F'1'
* error: cannot be empty
