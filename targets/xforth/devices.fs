\ Drivers for the card reader, punch, printer, 3215 console, tape and FBA disk.

require xforth/channels.fs

80 constant (card-columns)
132 constant (printer-columns)
126 constant (console-columns)
$01 constant (write-command)
$02 constant (read-command)
$09 constant (write-and-space)
$0A constant (read-keyboard)

\ A translated line, or the parameters of a disk's channel program.
(printer-columns) 4 + scratch (driver-area)
: (own-line) ( -- c-addr ) (driver-area) (in-area) ;

: (translated) ( c-addr1 u -- c-addr2 u ) tuck (own-line) swap move (own-line) swap 2dup ascii>ebcdic ;
: (went-on?) ( status -- flag ) unit-exception and 0= ;

\ A CCW cannot be empty, so an order that moves no data has a byte all the same.
: (order) ( ioid command -- status ) >r (own-line) 1 rot r> swap do-io nip ;

: (write-lines) ( c-addr u ioid columns -- )
   {: ioid columns :}
   dup 0= if 2drop s"  " then
   begin 2dup columns min (translated) (write-and-space) ioid do-io 2drop  columns /string dup 0<= until
   2drop ;

512 constant (sector-size)
64 constant (most-sectors)

\ Define the extent, locate its first sector, and read or write.
: (move-run) ( addr sector u writes? ioid -- )
   (own-line) 3 + -4 and {: addr sector u writes ioid area :}
   area 24 erase
   writes if $C0 else $40 then area c!  sector area 4 + l!  u 1- area 12 + l!
   writes if 1 else 6 then area 16 + c!  u area 18 + w!
   (own-ccws)  area 16 $63 chain-command ccw,  area 16 + 8 $43 chain-command ccw,
   addr u (sector-size) * writes if $41 else $42 then 0 ccw, drop
   (own-ccws) ioid run-io 2drop ;

: (move-sectors) ( addr sector u writes? ioid -- )
   {: addr sector u writes ioid :}
   u 0 +do
      addr i (sector-size) * +  sector i +  u i - (most-sectors) min  writes ioid (move-run)
   (most-sectors) +loop ;

public

: read-binary-card ( c-addr ioid -- flag ) (card-columns) (read-command) rot do-io nip (went-on?) ;
: punch-binary-card ( c-addr ioid -- ) (card-columns) (write-command) rot do-io 2drop ;

: read-card ( c-addr ioid -- u flag )
   over swap read-binary-card 0= if drop 0 false exit then
   (card-columns) 2dup ebcdic>ascii -trailing nip true ;

: punch-card ( c-addr u ioid -- )
   >r dup (card-columns) u> -24 and throw
   (own-line) (card-columns) bl >ebcdic fill  (translated) drop r> punch-binary-card ;

: print-line ( c-addr u ioid -- ) (printer-columns) (write-lines) ;
: new-page ( ioid -- ) $8B (order) drop ;

: type-line ( c-addr u ioid -- ) (console-columns) (write-lines) ;
: read-reply ( c-addr u1 ioid -- u2 ) >r 2dup (read-keyboard) r> do-io drop - tuck ebcdic>ascii ;

: write-tape ( addr u ioid -- ) (write-command) swap do-io 2drop ;
: read-tape ( addr u1 ioid -- u2 flag ) >r tuck (read-command) r> do-io (went-on?) >r - r@ and r> ;
: write-mark ( ioid -- ) $1F (order) drop ;
: rewind ( ioid -- ) $07 (order) drop ;
: skip-record ( ioid -- flag ) $37 (order) (went-on?) ;
: back-record ( ioid -- flag ) $27 (order) (went-on?) ;
: skip-file ( ioid -- ) $3F (order) drop ;
: back-file ( ioid -- ) $2F (order) drop ;

: read-sectors ( addr sector u ioid -- ) false swap (move-sectors) ;
: write-sectors ( addr sector u ioid -- ) true swap (move-sectors) ;

: disk-sectors ( ioid -- u )
   (own-line) 32 $64 3 roll do-io 2drop  0 (own-line) 14 + 4 bounds do 8 lshift i c@ or loop ;
