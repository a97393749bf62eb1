\ Devices, channel programs, and code page 1047.

-272 constant (device-missing)
-273 constant (device-check)
-274 constant (channel-check)
$08 constant (transfer-in-channel)

: (?device) ( ioid -- ioid ) (device-mark) s" not a device" (?marked) ;

4 (request-size) scratch (request-area)
: (io-request) ( -- request ) (request-area) (in-area) ;
: (own-ccws) ( -- ccw ) (io-request) (request-ccws) ;

256 scratch (complaint-area)
: (complaint) ( -- c-addr ) (complaint-area) (in-area) ;
: (complain) ( c-addr u -- ) (complaint) (say) ;

: (complain-hex) ( u digits -- )
   0 swap 1- 4 * do dup i rshift 15 and s" 0123456789ABCDEF" drop + 1 (complain) -4 +loop drop ;

: (name-device) ( ioid -- )
   s" device " (complaint) place  dup >device-number @ 4 (complain-hex)
   s"  (" (complain) >device-name 2@ (complain) s" )" (complain) ;

: (fail-device) ( n -- ) (complaint) count rot (fail) ;

\ These bits of the first sense byte mean the same on every device.
: (cause) ( byte -- c-addr u )
   dup $80 and if drop s" , command reject" exit then
   dup $40 and if drop s" , intervention required" exit then
   dup $20 and if drop s" , bus-out check" exit then
   dup $10 and if drop s" , equipment check" exit then
   dup $08 and if drop s" , data check" exit then
   $04 and if s" , overrun" else s" " then ;

: (?status) ( status ioid -- )
   over (no-device) = if (name-device) s"  is not attached" (complain) (device-missing) (fail-device) then
   over (unit-check) and if
      dup (name-device) s" : unit check" (complain)  >sense dup c@ (cause) (complain)  s" ; sense" (complain)
      6 bounds do s"  " (complain) i c@ 2 (complain-hex) loop (device-check) (fail-device)
   then
   over (channel-errors) and if
      (name-device) s" : channel status " (complain) 8 rshift 2 (complain-hex) (channel-check) (fail-device)
   then 2drop ;

: (try-io) ( ccw ioid -- residual status )
   (?device) (need-machine) (enter) >r
   (io-request) (in-routine?) @ 0= (for-transfer) and {: ioid request state :}
   ioid request state (start-request)  ioid request state (end-request) r> (leave) ;

\ The channel heeds no key, so the program first shows that it may store into the buffer.
: (touch) ( addr -- ) dup c@ swap c! ;
: (?writable) ( addr u -- )
   ?dup 0= if drop exit then  2dup + 1- (touch)
   begin over (touch) (key-page) /string dup 0<= until 2drop ;

: (encodings,) ( -- ) 256 0 do i (encode) c, loop ;
: (decodings,) ( -- ) 256 0 do i (decode) c, loop ;
rom create (encodings) (encodings,)
create (decodings) (decodings,) ram

public

: >ebcdic ( char -- byte ) 255 and (encodings) + c@ ;
: >ascii ( byte -- char ) 255 and (decodings) + c@ ;
: ascii>ebcdic ( c-addr u -- ) bounds ?do i c@ >ebcdic i c! loop ;
: ebcdic>ascii ( c-addr u -- ) bounds ?do i c@ >ascii i c! loop ;

: device ( number "name" -- )
   (use-devices) (device-block) dup constant  latestxt name>string rot >device-name 2! ;
: device-number ( ioid -- u ) (?device) >device-number @ ;
: sense ( ioid -- c-addr u ) (?device) >sense /sense ;

$80 constant chain-data
$40 constant chain-command
(suppress-length) constant suppress-length
$10 constant skip-data

(unit-exception) constant unit-exception
$80 constant attention
$4000 constant incorrect-length

: channel-program ( u "name" -- ) create 1+ 8 * allot does> ( -- ccw ) (8-aligned) ;

: ccw, ( ccw1 addr u command flags -- ccw2 )
   {: ccw addr u command flags :}
   (need-machine)  u $FFFF u> -24 and throw
   command 1 and 0=  command 15 and (transfer-in-channel) <> and  flags skip-data and 0= and
   if addr u (?writable) then
   addr u command flags ccw (ccw!)  ccw 8 + ;

: run-io ( ccw ioid -- residual status ) dup >r (try-io) dup r> (?status) ;

: do-io ( addr u command ioid -- residual status )
   >r >r (own-ccws) -rot r> suppress-length ccw, drop (own-ccws) r> run-io ;

: attached? ( ioid -- flag )
   (own-ccws) (complaint) 1 4 suppress-length ccw, drop  (own-ccws) swap (try-io) nip (no-device) <> ;

: wait-status ( ioid -- status )
   (?device) (need-machine) (enter) >r
   begin dup >unsolicited @ 0= while dup >device-waiters (for-device) (block) repeat
   >unsolicited dup @ swap off r> (leave) ;
