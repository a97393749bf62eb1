: square ( n -- n*n ) dup * ;

T{ 3 square -> 9 }T
T{ -4 square -> 16 }T
