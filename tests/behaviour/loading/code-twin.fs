\ beyond gforth
: nothing ( -- ) ;
code nothing ( -- )
\ The host runs the colon word above.
         NEXT
end-code
nothing

rom create table 1 , 2 , ram
create cell-of-ram 3 ,
: main ( -- ) nothing table cell+ ? 1 cell-of-ram +! cell-of-ram ? cr ;

\ output: 2 4
