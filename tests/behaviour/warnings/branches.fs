: sign-of ( n -- n ) 0< if -1 then ;
: main ( -- ) -5 sign-of . ;

\ output: -1
\ stderr: unbalanced branches in `sign-of`
\ stderr: branches.fs:1
\ stderr: this path removes 1 cell
\ only: host, s390x subroutine, s370 direct
