\ The tokens have one effect, but give different types.
create target 100000 allot
: imitation ( -- n ) 0 begin 1024 + dup target > until ;
create sources ' target , ' imitation ,

: main ( -- ) 2 0 do sources i cells + @ execute c@ drop i . loop ;

\ options: --checked
\ output: 0
\ stderr: fetch through a non-address
\ stderr: mixed-results.fs:6
\ status: 1
\ beyond gforth
