\ Two tasks are in one loop at once, each with its own limit.
task short   task long
: rounds ( n -- ) 0 do i >r pause r> . loop ;
: twice ( -- ) 2 rounds ;
: thrice ( -- ) 3 rounds ;
: main ( -- ) ['] twice short restart  ['] thrice long restart  short join long join . . ;

\ options: --checked
\ output: 0 0 1 1 2 0 0
\ beyond gforth
\ only: host, s390x subroutine, s370 direct
