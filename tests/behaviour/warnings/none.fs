\ All of this is meant, so nothing is said.
: find-odd ( n -- n true | false ) dup 1 and if true else drop false then ;
: halve ( n -- ) ?dup if 2/ . then ;
: refuse ( n -- n ) dup 0< if drop -24 throw then ;
: wide ( n -- d ) s>d ;
: second ( x1 x2 x3 -- x1 x2 x3 x2 ) over ;
: named ( "name" -- ) create ;
: early ( -- n ) 5 0 do i 2 = if i unloop exit then loop 0 ;
: main ( -- ) 3 find-odd . . 8 halve 1 refuse wide d. 1 2 3 second . . . . early . ;

\ options: --check-stack-comments
\ output: -1 3 4 1 2 3 2 1 2
\ only: host, s390x subroutine, s370 direct
