\ A computation that fills the registers gives the same result through 10,000 interruptions.
shared variable ticks
variable scratch

: mix ( n -- x )
   1 2 3 4 5 6 7 {: a b c d e f g :}
   0 do
      a b + i xor to a  b c < if c 3 * to c else d 1+ to d then
      a d xor e + to b  e 1 lshift f xor to e  f g - c + to f  g a + to g
   loop a b xor c xor d xor e xor f xor g xor ;

external-class interrupt tick ( code -- ) drop  1 ticks +!  ticks @ 3 and 1+ mix scratch ! end-interrupt

shared variable rounds  500 rounds !
: main ( -- )
   rounds @ mix  100 timer-every
   begin dup rounds @ mix <> abort" a register has changed" ticks @ 10000 >= until
   timer-off drop ." intact" cr ;

\ output: intact
\ only: hercules s390x subroutine !O0, s370 subroutine
\ unchecked: it takes seconds
\ beyond gforth
