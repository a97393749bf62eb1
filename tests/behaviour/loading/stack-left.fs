\ What loading leaves on the stack is there for the entry word.

variable counter  5 counter !
: double ( n1 -- n2 ) 2* ;
7 counter ' double
: main ( n a-addr xt -- ) depth .  swap @ swap execute . . depth . cr ;

\ output: 3 10 7 0
