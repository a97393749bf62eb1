\ Code words reach Forth's constants, data and words, and what ASSEMBLE blocks define.

7 constant lucky   -3 constant chill
variable hit-count
rom create squares 0 c, 1 c, 4 c, 9 c, ram
: shout ( n -- n+1 ) dup . 1+ ;
: 2x ( n -- 2n ) 2* ;

assemble data
R1       EQU   1
SECRET   DC    F'1234'
         END
end-assemble

assemble cpuinit
depends-on hit-count
         $VALUE R1,hit-count
         MVI   CELL-1(R1),100
end-assemble

code constants ( -- n )
depends-on lucky chill
         DPUSH
         $LHI  TOS,chill
         $AHI  TOS,lucky*10
end-code

code hit ( u -- square )
depends-on hit-count squares
         $OWN  R3,hit-count
         $L    R1,0(,R3)
         LA    R1,1(,R1)
         $ST   R1,0(,R3)
         $VALUE R1,squares
         $LC   TOS,0(TOS,R1)
end-code

code secret ( -- n )
         DPUSH
         $VALUE R1,SECRET
         $SR   TOS,TOS
         A     TOS,0(,R1)
end-code

code shout-until-10 ( n -- n' )
depends-on shout 2x
AGAIN    $CALL shout
         $CALL {2x}
         LA    R1,10
         $CR   TOS,R1
         BL    AGAIN
end-code

code refuse ( -- )
         $THROW -21
end-code

\ Leaves a cell on the return stack, which its frame takes away.
code framed ( n -- n )
         $OPEN 2
         RPUSH TOS
         $A    TOS,LOCALS+CELL(,R3)
         $UNWIND
end-code

: main
   constants . 3 hit . 2 hit . hit-count @ . secret . cr
   0 shout-until-10 . ['] refuse catch . 5 framed . cr ;

\ beyond gforth: it has no assembler for these machines
\ only: target
\ output: 67 9 4 102 1234
\ output: 0 2 6 14 -21 5
