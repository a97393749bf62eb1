\ A restart comes by SIGP. No emulator raises a machine check on request, so one is acted out.
code press-restart ( -- )
         $SR    R3,R3
         SIGP   R0,R3,6
end-code

code fake-machine-check ( -- )
         $LA    R1,BACK
         MVC    XFPGMOLD+XFPSWLEN(XFPSWLEN),XFTASK
         MVC    X'E8'(4),=F'4660'
         $LPSW  XFPGMNEW+XFPSWLEN
BACK     NEXT
end-code

shared variable restarted
restart-class interrupt on-restart ( -- ) depth restarted ! ." restart " end-interrupt
: on-damage ( code -- ) hex. ;

: main ( -- )
   -1 restarted !  press-restart  begin restarted @ 0>= until
   ['] fake-machine-check catch .
   ['] on-damage machine-check-class int-set  fake-machine-check cr ;

\ output: restart -275 $1234
\ only: s370bc direct, s370 token, 370xa indirect, hercules s390x subroutine !O0
\ beyond gforth
