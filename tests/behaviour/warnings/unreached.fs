\ The entry reaches neither word, and the first could not even go to the target.
: parse-twice ( flag -- ) if parse-name 2drop exit then 1 0= if 1 2 else 3 then ;
: forgetful ( -- ) 1 >r ;
: lopsided ( flag -- n ) if 1 2 else 3 then ;
: main ( -- ) 1 . ;

\ output: 1
\ stderr: unbalanced return stack in `forgetful`
\ stderr: 1 cell left on the return stack here
\ stderr: unbalanced branches in `lopsided`
\ only: host, s390x subroutine, s370 direct
