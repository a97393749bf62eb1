\ Every token has one effect, so the types that EXECUTE passes are known when building.
create target 100000 allot
: imitation ( -- n ) 0 begin 1024 + dup target > until ;

: show ( x -- x ) 1 . ;
: peek ( x -- x )
   dup c@ drop ;
create actions ' show , ' 1+ , ' peek ,

: main ( -- ) imitation 3 0 do actions i cells + @ execute loop drop ;

\ options: --checked
\ output: 1
\ stderr: fetch through a non-address
\ stderr: one-kind-of-token.fs:7
\ status: 1
\ beyond gforth
