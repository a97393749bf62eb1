\ A token that only assembly code knows can reach EXECUTE, with an effect of its own.

shared variable hook   variable operation
: pair ( -- 1 2 )  1 2 ;
: increment ( n -- n' )  1+ ;
: double ( n -- n' )  2* ;
' increment operation !

assemble cpuinit
depends-on pair hook
         $VALUE R2,pair
         $VALUE R3,hook
         $ST   R2,0(,R3)
end-assemble

: main ( -- )
   ['] double operation !  5 operation @ execute
   hook @ execute  + + (bye) ;

\ beyond gforth: it has no assembler for these machines
\ only: target !token
\ unchecked: assembly code stores the token
\ status: 13
