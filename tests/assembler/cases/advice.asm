*= a misspelt instruction
T        START 0
         LRR   1,2
* error: did you mean `LR`?

*= a misspelt directive
T        START 0
         usign *,12
* error: did you mean `USING`?

*= a misspelt macro
T        START 0
         MACRO
         RETURN
         MEND
         RETRUN
* error: did you mean `RETURN`?

*= a misspelt symbol
T        START 0
         DC    A(BUFER)
BUFFER   DS    F
* error: did you mean `BUFFER`?

*= a blank after a comma
T        START 0
         DC    F'1', F'2'
* error: the blank beside the comma ends the operands

*= a blank before a comma
T        START 0
         LR    1 ,2
* error: the blank beside the comma ends the operands

*= a blank after a comma in a macro call
T        START 0
         MACRO
         ADD   &R,&N
         AHI   &R,&N
         MEND
         ADD   1, 2
* error: the blank beside the comma ends the operands
