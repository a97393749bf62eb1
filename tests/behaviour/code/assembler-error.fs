\ An instruction that the machine lacks is an error at its line in the Forth file.

code low-byte ( addr -- char )
         SR    R1,R1
         ICM   R1,1,0(TOS)
         LR    TOS,R1
end-code

: main pad low-byte . ;

\ beyond gforth: it has no assembler for these machines
\ only: s360 direct
\ status: 1
\ stderr: `ICM` is not an instruction of s360
\ stderr: assembler-error.fs:5:
