task t1  task t2  task t3  task t4  task t5  task t6  task t7  task t8
task t9  task t10  task t11  task t12  task t13  task t14  task t15
create all t1 , t2 , t3 , t4 , t5 , t6 , t7 , t8 , t9 , t10 , t11 , t12 , t13 , t14 , t15 ,
: main ( -- ) 15 0 do ['] noop all i cells + @ restart loop ;

\ options: --secure-tasks
\ status: 1
\ stderr: the program has 15 tasks, and `--secure-tasks` has storage keys for 14
\ only: s370 direct
\ beyond gforth
