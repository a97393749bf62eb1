\ The machine itself: stopping, storage and control registers.

code (halt) ( n -- )
         STH    TOS,XFSTOP+XFPSWLEN-2
         $LPSW  XFSTOP
end-code

code (storage-end) ( -- addr )
         DPUSH
         $L     TOS,XFTOP
         NEXT
end-code

\ Without a heap, data space may take all free storage.
code (data-end) ( -- addr )
         $BASE
         DPUSH
         $VALUE TOS,XFDATEND
         $LTR   TOS,TOS
         $BNZ   DONE
         $L     TOS,XFTOP
DONE     NEXT
end-code

target: >body ( xt -- a-addr ) [ 1 cells ] literal - @ ;

\ Returns the interruption code.
code (await-external) ( -- u )
         $WAIT  EXTERNAL
         DPUSH
         $LHI   TOS,0
         LH     TOS,XFEXTCOD
         NEXT
end-code

(has-system370?) [if]
\ Sets control register 0 to its value XOR x.
code (toggle-control) ( x -- )
         STCTL  0,0,XFWORK
         X      TOS,XFWORK
         ST     TOS,XFWORK
         LCTL   0,0,XFWORK
         DPOP
         NEXT
end-code
[then]
