\ An interpreter for an accumulator machine: a large CASE, with its state in VALUEs.
require common.fth

0 constant HALT   1 constant LOAD#  2 constant LOAD-R  3 constant STORE-R
4 constant ADD#   5 constant ADD-R  6 constant SUB-R   7 constant MUL-R
8 constant AND#   9 constant SHR#  10 constant JUMP   11 constant JUMP-0
12 constant JUMP-NEG

\ Sums the lengths of the hailstone sequences of the numbers up to register 0, in register 2.
: op, ( opcode operand -- )  swap c, c, ;
create hailstones
   (  0 ) LOAD-R 0 op,   JUMP-0 50 op,   STORE-R 1 op,   SUB-R 3 op,    STORE-R 0 op,
   ( 10 ) LOAD# 1 op,    SUB-R 1 op,     JUMP-NEG 18 op, JUMP 0 op,
   ( 18 ) LOAD-R 2 op,   ADD# 1 op,      STORE-R 2 op,
   ( 24 ) LOAD-R 1 op,   AND# 1 op,      JUMP-0 42 op,
   ( 30 ) LOAD# 3 op,    MUL-R 1 op,     ADD-R 3 op,     STORE-R 1 op,  JUMP 10 op,  HALT 0 op,
   ( 42 ) LOAD-R 1 op,   SHR# 1 op,      STORE-R 1 op,   JUMP 10 op,
   ( 50 ) LOAD-R 2 op,   HALT 0 op,

create registers  8 cells allot
: register ( n -- addr )  cells registers + ;

0 value pc   0 value acc
: fetch ( -- byte )  hailstones pc + c@  pc 1+ to pc ;
: jump-if ( target flag -- )  if to pc else drop then ;

: run ( -- result )
   0 to pc
   begin
      fetch fetch swap case
         HALT     of  drop acc exit                endof
         LOAD#    of  to acc                       endof
         LOAD-R   of  register @ to acc            endof
         STORE-R  of  acc swap register !          endof
         ADD#     of  acc + to acc                 endof
         ADD-R    of  register @ acc + to acc      endof
         SUB-R    of  acc swap register @ - to acc endof
         MUL-R    of  register @ acc * to acc      endof
         AND#     of  acc and to acc               endof
         SHR#     of  acc swap rshift to acc       endof
         JUMP     of  to pc                        endof
         JUMP-0   of  acc 0= jump-if               endof
         JUMP-NEG of  acc 0< jump-if               endof
         nip
      endcase
   again ;

: main ( -- )  2000 0 register !  0 2 register !  1 3 register !  run . ;

\ output: 134100
