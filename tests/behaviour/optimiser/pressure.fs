\ More live values than registers, in loops and across calls and recursion.

: churn { a b c d e f g h k l m n o p -- x }
   20 0 do
      a b + to a  b c xor to b  c d - to c  d e + to d  e f xor to e  f g + to f  g h - to g
      h k + to h  k l xor to k  l m + to l  m n - to m  n o + to n  o p xor to o  p a + $FFFF and to p
      i 7 = if  p .  then
   loop
   a b + c + d + e + f + g + h + k + l + m + n + o + p + $FFFFF and ;

: tree { depth left right -- n }
   depth 0= if  left right - exit  then
   depth 1- right left 1+ recurse  depth 1- left right + left recurse  left * right +  + 1023 and ;

: main ( -- )  1 2 3 4 5 6 7 8 9 10 11 12 13 14 churn .  6 1 2 tree . cr ;

\ output: 65433 670614 400
