: greedy ( -- x ) 1 >r r> r> + ;
: main ( -- ) depth if greedy drop then 1 . ;

\ output: 1
\ stderr: unbalanced return stack in `greedy`
\ stderr: this takes the word's return address
\ only: host, s390x subroutine, s370 direct
