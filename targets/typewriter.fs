\ A 3215 console at 0009. Output waits for the end of its line, for input, or for MS.

$009 constant (typewriter)
$01 constant (type-part)
$09 constant (type-line)
$0A constant (read-inquiry)
$25 constant (line-feed)

\ Code page 1047, for the characters from the blank to the tilde.
rom create (ebcdic)
   $40 c, $5A c, $7F c, $7B c, $5B c, $6C c, $50 c, $7D c, $4D c, $5D c, $5C c, $4E c, $6B c, $60 c, $4B c, $61 c,
   $F0 c, $F1 c, $F2 c, $F3 c, $F4 c, $F5 c, $F6 c, $F7 c, $F8 c, $F9 c, $7A c, $5E c, $4C c, $7E c, $6E c, $6F c,
   $7C c, $C1 c, $C2 c, $C3 c, $C4 c, $C5 c, $C6 c, $C7 c, $C8 c, $C9 c, $D1 c, $D2 c, $D3 c, $D4 c, $D5 c, $D6 c,
   $D7 c, $D8 c, $D9 c, $E2 c, $E3 c, $E4 c, $E5 c, $E6 c, $E7 c, $E8 c, $E9 c, $AD c, $E0 c, $BD c, $5F c, $6D c,
   $79 c, $81 c, $82 c, $83 c, $84 c, $85 c, $86 c, $87 c, $88 c, $89 c, $91 c, $92 c, $93 c, $94 c, $95 c, $96 c,
   $97 c, $98 c, $99 c, $A2 c, $A3 c, $A4 c, $A5 c, $A6 c, $A7 c, $A8 c, $A9 c, $C0 c, $4F c, $D0 c, $A1 c,
ram
95 constant (printables)

: (>ebcdic) ( char -- byte ) bl - dup (printables) u< and (ebcdic) + c@ ;

: (>ascii) ( byte -- char )
   (printables) 0 do dup (ebcdic) i + c@ = if drop i bl + unloop exit then loop drop bl ;

126 constant (columns)
create (line) (columns) allot
create (column) 0 ,

: (print) ( command -- )
   (line) (column) @ rot (typewriter) (transfer) 2drop  0 (column) ! ;
: (flush) ( -- ) (column) @ if (type-part) (print) then ;

: (put) ( byte -- )
   (columns) 1- (column) @ u< if (flush) then
   (line) (column) @ + c!  (column) @ 1+ (column) ! ;

\ A CCW cannot be empty, so an empty line is a line feed.
: (end-line) ( -- ) (column) @ if (type-line) (print) else (line-feed) (put) (flush) then ;

target: (write) ( c-addr u -- )
   begin dup while
      over c@ dup 10 - if (>ebcdic) (put) else drop (end-line) then
      1- swap 1+ swap
   repeat 2drop ;
target: (write-error) ( c-addr u -- ) (write) ;

256 constant (longest-reply)
create (reply) (longest-reply) 1+ allot
create (reply-next) 0 ,
create (reply-end) 0 ,
create (called?) 0 ,

: (held?) ( -- flag ) (reply-next) @ (reply-end) @ < ;

: (inquire) ( -- )
   (flush) false (called?) !
   (reply) (longest-reply) (read-inquiry) (typewriter) (transfer)
   (unit-check) (unit-exception) or and if drop exit then
   (longest-reply) swap -
   (reply) over bounds ?do i c@ (>ascii) i c! loop
   10 over (reply) + c!  1+ (reply-end) !  0 (reply-next) ! ;

target: (key) ( -- char | -1 )
   (held?) 0= if (inquire) then
   (held?) if (reply) (reply-next) @ + c@  1 (reply-next) +! else -1 then ;

\ The operator's request key raises attention.
target: (key?) ( -- flag )
   (flush) (typewriter) (status) (attention) and if true (called?) ! then
   (held?) (called?) @ or ;

target: (echo?) ( -- flag ) false ;
