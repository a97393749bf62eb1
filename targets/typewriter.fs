\ A 3215 console at 0009. Output waits for the end of its line, for input, or for MS.

$009 constant (typewriter)
$01 constant (type-part)
$09 constant (type-line)
$0A constant (read-inquiry)
$25 constant (line-feed)

\ Code page 1047, for the characters from the blank to the tilde.
95 constant (printables)
: (printables,) ( -- ) (printables) 0 do i bl + (encode) c, loop ;
rom create (ebcdic) (printables,) ram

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
