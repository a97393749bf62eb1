\ Service routines get their data, see the system's variables, and have their own BASE and PAD.
variable seen
semaphore rung
task other

svc-class interrupt on-call ( number -- )
   ." svc " dup . seen !  hex 'i' pad c!  0 0 <# 'i' hold #> 2drop
end-interrupt

program-class interrupt on-check ( address code -- ) ." check " . 0<> . end-interrupt
: on-timer ( code -- ) timer-code = .  1 seen +!  rung signal ;  external-class isr

code invalid ( -- )
         DC     X'0000'
end-code

: call-from-task ( -- ) 77 svc seen ? ;

: main ( -- )
   8 base !  'm' pad c!  0 0 <# 'm' hold  17 svc  18 svc  #> type space pad c@ emit space seen ? decimal cr
   ['] call-from-task other restart  other join . seen ? cr
   invalid ." resumed "  program-class int-remove  ['] invalid catch . cr
   1000 timer-after  rung wait seen ?
   external-class int-off  0 timer-after  20 ms ." held "  external-class int-on  rung wait seen ? cr
   svc-class int-off  1 ['] svc catch . drop  svc-class int-on 2 svc cr ;

\ output: svc 17 svc 18 m m 22
\ output: svc 77 0 0 77
\ output: check 1 -1 resumed -9
\ output: -1 78 held -1 79
\ output: -21 svc 2
\ only: s360 direct, s370bc token, s370 subroutine, 370xa indirect, e390 direct, s390 token, s390x subroutine !O0
\ beyond gforth
