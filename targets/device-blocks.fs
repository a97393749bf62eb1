\ Device blocks, and I/O that goes on while other tasks run. All of it runs in the kernel's mode.

0 constant (io-started)
1 constant (io-ended)
2 constant (io-busy)
3 constant (io-missing)
4 constant (io-pending)

[undefined] (unit-check) [if] $01 constant (unit-exception)  $02 constant (unit-check) [then]
$04 constant (device-end)
$08 constant (channel-end)
$3F00 constant (channel-errors)
-1 constant (no-device)
$20 constant (suppress-length)
32 constant /sense

(sio?) [if]

: (ccw!) ( addr u command flags ccw -- )
   >r 8 lshift r@ 4 + w!  -rot r@ 6 + w!  r@ l!  r> c! ;

: (csw) ( -- addr ) $40 ;
: (locate) ( number -- address ) ;

code (start-io) ( ccw address -- outcome )
         MVC    XFCAW(4),0(SP)
         DNIP   1
         SIO    0(TOS)
         LA     TOS,0
         BC     8,DONE
         LA     TOS,3
         BC     1,DONE
         LA     TOS,2
         BC     2,DONE
         LA     TOS,1
         TM     XFCSW+4,X'10'
         BZ     DONE
         LA     TOS,4
DONE     NEXT
end-code

code (interrupter) ( -- number )
         DPUSH
         LH     TOS,XFIODEV
         NEXT
end-code

[else]

: (ccw!) ( addr u command flags ccw -- ) >r r@ 1+ c!  r@ c!  r@ 2 + w!  r> 4 + l! ;

\ The status in an interruption response block lies as it does in a channel status word.
code (csw) ( -- addr )
         DPUSH
         LA     TOS,XFBLOCK+4
         NEXT
end-code

code (locate) ( number -- address )
         XFSUBCHANNEL ABSENT
         $SR    TOS,TOS
         LR     TOS,R5
         NEXT
ABSENT   $SR    TOS,TOS
         NEXT
end-code

code (start-io) ( ccw address -- outcome )
         MVC    XFORB+8(4),CELL-4(SP)
         DNIP   1
         LTR    R1,TOS
         LA     TOS,3
         $BZ    DONE
         SSCH   XFORB
         $BC    1,DONE
         LA     TOS,0
         $BC    8,DONE
         LA     TOS,2
         $BC    2,DONE
         TSCH   XFBLOCK
         LA     TOS,4
DONE     NEXT
end-code

code (interrupter) ( -- number )
         DPUSH
         L      R1,X'B8'
         STSCH  XFBLOCK
         $SR    TOS,TOS
         ICM    TOS,3,XFBLOCK+6
         XC     XFBLOCK(12),XFBLOCK
         TSCH   XFBLOCK
         NEXT
end-code

[then]

$10DB constant (device-mark)

\ An ioid is the address of a device block.
0
   field: >device-number
   field: >device-mark
   2field: >device-name
   field: >address
   field: >console?
   field: >request        \ where the running channel program's results go, or 0
   field: >sensing?
   field: >unsolicited
   2field: >requester     \ the queue of the task that has started it
   2field: >device-waiters
   16 +field >sense-area
   /sense +field >sense
constant /device

\ Two names for one number share a block.
: (device-block) ( number -- ioid )
   dup (known-device) ?dup if nip exit then
   (new-region) /device ?allot  dup /device erase
   (device-mark) over >device-mark !  2dup >device-number !  tuck (device) ;

: (8-aligned) ( addr1 -- addr2 ) 7 + -8 and ;

\ While a service routine runs, this leads from the system's transient areas to the kernel's.
shared variable (area-offset)
: (in-area) ( addr1 -- addr2 ) (area-offset) @ + ;

\ A request is the status, the residual count, and room for u CCWs.
: (request-size) ( u -- bytes ) 1+ 8 * 2 cells + ;
: (request-ccws) ( request -- ccw ) 2 cells + (8-aligned) ;

: (device-bounds) ( -- limit start ) (device-definitions) 2* cells bounds ;

: (find-device) ( number -- ioid | 0 )
   (device-bounds) ?do dup i cell+ @ = if drop i @ unloop exit then 2 cells +loop drop 0 ;

: (open-devices) ( -- ) (device-bounds) ?do i cell+ @ (locate) i @ >address ! 2 cells +loop ;

: (active-devices) ( -- u ) 0 (device-bounds) ?do i @ >request @ 0<> - 2 cells +loop ;

\ The device's status, with the channel's in the byte above it.
: (io-status) ( -- status ) (csw) 4 + c@ (csw) 5 + c@ 8 lshift or ;

\ Those that wait for the device run first, or the requester could keep it for ever.
: (finish-io) ( ioid -- )
   dup >request off  dup >sensing? off  dup >device-waiters (wake-all)  >requester (wake-all) ;

: (note-unsolicited) ( ioid -- )
   (io-status) over >unsolicited @ or over >unsolicited !
   (io-status) over >device-number @ io-class (hold)  >device-waiters (wake-all) ;

\ Returns a sense command, if one must follow before anything else uses the device.
: (note-status) ( ioid -- ccw | 0 )
   (io-status) {: ioid status :}
   status [ (device-end) (unit-check) or (channel-errors) or ] literal and {: ended :}
   ioid >sensing? @ if ended if ioid (finish-io) then 0 exit then
   ioid >console? @ 0= if status ioid >device-number @ io-class (hold) then
   ioid >request @ >r  status r@ @ or r@ !
   status (channel-end) and if (csw) 6 + w@ r@ cell+ ! then rdrop
   status (unit-check) and if
      ioid >sensing? on  ioid >sense /sense 2dup erase 4 (suppress-length)
      ioid >sense-area (8-aligned) dup >r (ccw!) r> exit
   then
   ended if ioid (finish-io) then 0 ;

\ Waits for one interruption that is not external, and takes note of it.
defer (await-io)

: (begin-io) ( ccw ioid -- )
   {: ioid :}
   begin ?dup while
      dup ioid >address @ (start-io) case
         (io-ended) of drop ioid (note-status) endof
         (io-busy) of (active-devices) 1 > if (await-io) then endof
         (io-pending) of ioid (note-unsolicited) endof
         (io-missing) of drop (no-device) ioid >request @ !  ioid (finish-io) 0 endof
         nip 0 swap
      endcase
   repeat ;

: (note-io) ( -- )
   (interrupter) (io-status) 0= if drop exit then
   dup (find-device) ?dup 0= if (io-status) swap io-class (hold) exit then nip
   dup >request @ if dup (note-status) swap (begin-io) else (note-unsolicited) then ;

\ Other tasks run meanwhile, unless the state in which to wait is 0.
: (await-device) ( queue state -- ) ?dup if (block) else drop (await-io) then ;

: (await-idle) ( ioid state -- )
   0<> (for-device) and begin over >request @ while over >device-waiters over (await-device) repeat 2drop ;

: (start-request) ( ccw ioid request state -- )
   2 pick swap (await-idle)  0 0 2 pick 2!  over >request !  (begin-io) ;

: (end-request) ( ioid request state -- residual status )
   {: ioid request state :}
   begin ioid >request @ request = while ioid >requester state (await-device) repeat  request 2@ ;
