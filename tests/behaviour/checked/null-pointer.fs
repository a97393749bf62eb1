\ A list is followed past its end.
create tail 0 ,   create head tail ,
: length ( node -- n ) 0 begin 1+ swap @ swap again ;
: main ( -- ) head length . ;

\ options: --checked
\ stderr: fetch through a non-address
\ stderr: null-pointer.fs:3
\ stderr: length
\ status: 1
\ beyond gforth
