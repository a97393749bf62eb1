\ A Forth system that loads from a card deck and prompts on the 3215 console at 0009.
\
\    xforth build examples/resident.fs --arch s370 --storage 64K --format deck --hercules-config resident.cnf
\    hercules -f resident.cnf
\
\ The words below are cross-compiled, and are in its dictionary beside the standard ones.

require xforth/resident.fs

: squares ( n -- ) 1+ 1 ?do i dup * . loop ;

\ A defining word works at the prompt as it does here.
: array ( n "name" -- ) create cells allot  does> ( i -- a-addr ) swap cells + ;

\ So does a code word. This one adds up 1 to n, where n is above zero.
code triangle ( n -- sum )
         $SR   R1,R1
AGAIN    $AR   R1,TOS
         $BCT  TOS,AGAIN
         $LR   TOS,R1
end-code

: main ( -- ) ." Try: 10 squares" cr quit ;
