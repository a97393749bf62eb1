*= an endless loop
T        START 0
         MACRO
         SPIN
.AGAIN   AGO   .AGAIN
         MEND
         SPIN
* error: branches too often

*= an endless loop that resets its counter
T        START 0
         MACRO
         SPIN
.AGAIN   ACTR  5
         AGO   .AGAIN
         MEND
         SPIN
* error: steps

*= endless recursion
T        START 0
         MACRO
         DEEP
         DEEP
         DEEP
         MEND
         DEEP
* error: nest more than 20 deep

*= endless recursion at the highest limit
* options: --nest 250
T        START 0
         MACRO
         DEEP
         DEEP
         MEND
         DEEP
* error: nest more than 250 deep

*= recursion that fans out
T        START 0
         MACRO
         FAN   &N
&I       SETA  &N-1
         AIF   (&I EQ 0).DONE
         FAN   &I
         FAN   &I
         FAN   &I
         FAN   &I
.DONE    ANOP
         MEND
         FAN   18
* error: steps

*= a string that doubles
T        START 0
         MACRO
         GROW
&S       SETC  'a'
.AGAIN   ANOP
&S       SETC  '&S&S'
         AGO   .AGAIN
         MEND
         GROW
* error: longer than

*= a file that copies itself
T        START 0
         COPY  'case.asm'
* error: nest more than

*= a huge duplication factor
T        START 0
         DC    4000000000000F'1'
* error: more than 256 MiB

*= a huge reservation
T        START 0
         DS    9000000000000000000CL9
* error: more than 256 MiB

*= a huge ORG
T        START 0
         ORG   T+X'7FFFFFFFFFFFFFFF'
* error: more than 256 MiB

*= a huge array
T        START 0
         MACRO
         BIG
         LCLA  &A(4000000000)
         MEND
         BIG
* error: from 1 to 65536

*= deep parentheses
T        START 0
         DC    A((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((1))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))
* error: nested more than 100

*= the end of the address space
T        START X'FFFFFFFFFFFFFFF8'
         DS    3D
* error: past the last address

*= base registers that are saved without end
T        START 0
         MACRO
         HOARD
         LCLA  &I
         ACTR  100000
.AGAIN   ANOP
         PUSH  USING,USING
&I       SETA  &I+1
         AIF   (&I LT 40000).AGAIN
         MEND
         HOARD
* error: more than 65536 `PUSH USING`s

*= many notes hide no warning
T        START 0
         MACRO
         CHAT
         LCLA  &I
.AGAIN   ANOP
         MNOTE *,'hello'
&I       SETA  &I+1
         AIF   (&I LT 150).AGAIN
         MEND
         CHAT
         DC    A(-1)
* bytes: FFFFFFFF
* asma: 000000FF
* warning: the sign of a negative address constant
