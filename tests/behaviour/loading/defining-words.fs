: array ( n "name" -- ) create cells allot does> ( i -- a-addr ) swap cells + ;
: counter ( "name" -- ) create 0 , does> ( -- n ) 1 over +! @ ;
: maker ( n "name" -- ) create , does> @ create , does> @ 2* ;
4 array squares  :noname 4 0 do i dup * i squares ! loop ; execute
counter ticks  ticks drop
21 maker doubler  doubler answer
create plain 9 ,
5 value level  7 to level
defer hook  ' 1+ is hook
defer fixed  :noname ." fixed " ; is fixed
' + alias plus

: main ( -- )
   3 squares ? ticks . ticks . answer . ['] plain >body ? ['] ticks >body ? cr
   level . level 1+ to level level . 1 hook . ['] 2* is hook 5 hook . fixed cr
   ['] negate ['] hook defer! 5 action-of hook execute . ['] hook defer@ ['] negate = . 1 2 plus . cr ;

\ output: 9 2 3 42 9 3
\ output: 7 8 2 10 fixed
\ output: -5 -1 3
