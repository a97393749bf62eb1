\ What an exception lets a program see of work that was under way.

variable progress   variable zero
: divides ( -- )  10 0 do  i progress !  100 5 i - / drop  loop ;
: throws ( -- )  10 0 do  1 progress +!  i 3 = if 42 throw then  loop ;
: unused-quotient ( -- )  1 zero @ / drop ;
: count-down ( n -- )  1- dup 0> if recurse else 999 throw then drop ;

: keeps-its-values ( a b -- a b )  3 0 do  ['] throws catch drop  swap 1+  loop ;

: main ( -- )
   ['] divides catch . progress @ . cr
   0 progress !  ['] throws catch . progress @ . cr
   ['] unused-quotient catch . cr
   3 4 10 ['] count-down catch . . . . cr
   10 20 keeps-its-values . . cr ;

\ output: -10 5
\ output: 42 4
\ output: -10
\ output: 999 0 4 3
\ output: 12 21
