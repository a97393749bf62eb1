create earlier 5 ,
create growing 1 ,

: main ( -- )
   here 10 , 20 , 'x' c, align 30 , { start }
   start ? start cell+ ? start 2 cells + c@ emit space start 3 cells + ?
   here start - cell / .  -2 cells allot here start - cell / .
   unused 100 allot unused - .  earlier ? growing ? cr ;

\ output: 10 20 x 30 4 2 100 5 1
