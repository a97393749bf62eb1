\ Takeuchi's function: deep recursion with three arguments, reached with PICK.

: tak ( x y z -- n )
   over 3 pick < 0= if  nip nip exit  then
   2 pick 1-  2 pick  2 pick  recurse >r
   over 1-  over  4 pick  recurse >r
   1- -rot recurse
   r> r> swap rot recurse ;

: main ( -- )  0  25 22 do  i 16 8 tak +  loop  . ;

\ output: 34
