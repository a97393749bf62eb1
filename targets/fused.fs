\ Steps that a thread runs as one. The name lists them, and their operands follow in order.
\ The compiler finds these words by name, and takes the longest that fits.

code (lit,@) ( -- x )
         DPUSH
         $OPERAND R1
         $L     TOS,0(,R1)
         NEXT
end-code

code (lit,!) ( x -- )
         $OPERAND R1
         $ST    TOS,0(,R1)
         DPOP
         NEXT
end-code

code (lit,+!) ( n -- )
         $OPERAND R1
         $A     TOS,0(,R1)
         $ST    TOS,0(,R1)
         DPOP
         NEXT
end-code

code (own,@) ( -- x )
         DPUSH
         $OPERAND R1
         $L     TOS,0(R1,UP)
         NEXT
end-code

code (own,!) ( x -- )
         $OPERAND R1
         $ST    TOS,0(R1,UP)
         DPOP
         NEXT
end-code

code (own,+!) ( n -- )
         $OPERAND R1
         $A     TOS,0(R1,UP)
         $ST    TOS,0(R1,UP)
         DPOP
         NEXT
end-code

code (own,+) ( n -- addr )
         $WITH  A,TOS
         $AR    TOS,UP
         NEXT
end-code

code (lit,+) ( x1 -- x2 )
         $WITH  A,TOS
         NEXT
end-code

code (lit,-) ( x1 -- x2 )
         $WITH  S,TOS
         NEXT
end-code

code (lit,and) ( x1 -- x2 )
         $WITH  N,TOS
         NEXT
end-code

code (lit,or) ( x1 -- x2 )
         $WITH  O,TOS
         NEXT
end-code

code (lit,xor) ( x1 -- x2 )
         $WITH  X,TOS
         NEXT
end-code

code (lit,lshift) ( x1 -- x2 )
         $OPERAND R1
         $SHIFT SLL,TOS,0(R1)
         NEXT
end-code

code (lit,rshift) ( x1 -- x2 )
         $OPERAND R1
         $SHIFT SRL,TOS,0(R1)
         NEXT
end-code

code (lit,=) ( x -- flag )
         $WITH  C,TOS
         $FLAG  E
end-code

code (lit,+,@) ( addr -- x )
         $OPERAND R1
         $L     TOS,0(R1,TOS)
         NEXT
end-code

code (lit,+,!) ( x addr -- )
         $OPERAND R1
         $L     R3,0(,SP)
         $ST    R3,0(R1,TOS)
         DDROP  2
         NEXT
end-code

code (+,@) ( addr n -- x )
         $A     TOS,0(,SP)
         $L     TOS,0(,TOS)
         DNIP   1
         NEXT
end-code

code (+,c@) ( addr n -- char )
         $A     TOS,0(,SP)
         $LC    TOS,0(,TOS)
         DNIP   1
         NEXT
end-code

code (cells,+) ( a-addr1 n -- a-addr2 )
         $SHIFT SLL,TOS,CELL/4+1
         $A     TOS,0(,SP)
         DNIP   1
         NEXT
end-code

code (dup,@) ( a-addr -- a-addr x )
         DPUSH
         $L     TOS,0(,TOS)
         NEXT
end-code

code (over,+) ( n1 n2 -- n1 n3 )
         $A     TOS,0(,SP)
         NEXT
end-code

code (i,+) ( n1 -- n2 )
         $A     TOS,0(,RP)
         NEXT
end-code

code (i,cells) ( -- n )
         DPUSH
         $L     TOS,0(,RP)
         $SHIFT SLL,TOS,CELL/4+1
         NEXT
end-code

code (i,@) ( -- x )
         DPUSH
         $L     TOS,0(,RP)
         $L     TOS,0(,TOS)
         NEXT
end-code

code (i,c@) ( -- char )
         DPUSH
         $L     TOS,0(,RP)
         $LC    TOS,0(,TOS)
         NEXT
end-code

code (i,!) ( x -- )
         $L     R1,0(,RP)
         $ST    TOS,0(,R1)
         DPOP
         NEXT
end-code

code (i,c!) ( char -- )
         $L     R1,0(,RP)
         STC    TOS,0(,R1)
         DPOP
         NEXT
end-code

code (close,exit) ( -- )
         $CLOSE
         EXIT
end-code

include fused-branches.fs
