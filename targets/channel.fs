\ Channel I/O. (TRANSFER) runs one CCW and waits for its end; the drivers use nothing else.
\ Its status is the device's. One that is not there gives a unit check.

$01 constant (unit-exception)
$02 constant (unit-check)
$80 constant (attention)

(sio?) [if]

code (transfer) ( c-addr u command device -- residual status )
         MVC    XFCCW(4),8(SP)
         MVC    XFCCW(1),3(SP)
         MVC    XFCCW+6(2),6(SP)
         DNIP   2
         LA     R1,XFCCW
         ST     R1,XFCAW
         LA     R3,2
START    SIO    0(TOS)
         BC     1,DONE         not there
         BC     2,START        the channel is busy
         BC     8,WAIT
         TM     XFCSW+4,X'10'
         BO     START          the device is busy
         B      STATUS
WAIT     $WAIT  IO
         CH     TOS,XFIODEV
         BNE    WAIT
STATUS   TM     XFCSW+4,X'08'
         BZ     ENDED
         LH     R1,XFCSW+6     channel end brings the count
         ST     R1,0(,SP)
ENDED    TM     XFCSW+4,X'06'
         BZ     WAIT
         IC     R3,XFCSW+4
DONE     LR     TOS,R3
         NEXT
end-code

\ Takes the status that a device has raised by itself.
code (status) ( device -- status )
         TIO    0(TOS)
         LA     TOS,0
         BC     11,DONE
         IC     TOS,XFCSW+4
DONE     NEXT
end-code
[else]

code (transfer) ( c-addr u command device -- residual status )
         MVC    XFCCW(1),CELL-1(SP)
         MVC    XFCCW+2(2),2*CELL-2(SP)
         MVC    XFCCW+4(4),3*CELL-4(SP)
         DNIP   2
         LA     R3,2
         XFSUBCHANNEL DONE
START    TSCH   XFBLOCK
         SSCH   XFORB
         $BC    1,DONE
         $BC    6,START        busy, or status is pending
WAIT     $WAIT  IO
         LR     R1,R5
         TSCH   XFBLOCK
         $BNZ   WAIT
         TM     XFBLOCK+8,X'08'
         $BZ    ENDED
         $SR    R0,R0
         ICM    R0,3,XFBLOCK+10
         $ST    R0,0(,SP)      channel end brings the count
ENDED    TM     XFBLOCK+8,X'06'
         $BZ    WAIT
         IC     R3,XFBLOCK+8
DONE     $LR    TOS,R3
         NEXT
end-code

\ Takes the status that a device has raised by itself.
code (status) ( device -- status )
         $SR    R3,R3
         XFSUBCHANNEL DONE
         TSCH   XFBLOCK
         $BNZ   DONE
         IC     R3,XFBLOCK+8
DONE     $LR    TOS,R3
         NEXT
end-code
[then]
