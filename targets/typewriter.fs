\ A 3215 console at 0009. Output waits for the end of its line, for input, or for MS.

$009 constant (typewriter)
$01 constant (type)
$09 constant (type-line)
$0A constant (read-inquiry)
$25 constant (line-feed)

\ Code page 1047, for the characters from the blank to the tilde.
: (ebcdic) ( -- c-addr )
   s\" \x40\x5A\x7F\x7B\x5B\x6C\x50\x7D\x4D\x5D\x5C\x4E\x6B\x60\x4B\x61\xF0\xF1\xF2\xF3\xF4\xF5\xF6\xF7\xF8\xF9\x7A\x5E\x4C\x7E\x6E\x6F\x7C\xC1\xC2\xC3\xC4\xC5\xC6\xC7\xC8\xC9\xD1\xD2\xD3\xD4\xD5\xD6\xD7\xD8\xD9\xE2\xE3\xE4\xE5\xE6\xE7\xE8\xE9\xAD\xE0\xBD\x5F\x6D\x79\x81\x82\x83\x84\x85\x86\x87\x88\x89\x91\x92\x93\x94\x95\x96\x97\x98\x99\xA2\xA3\xA4\xA5\xA6\xA7\xA8\xA9\xC0\x4F\xD0\xA1"
   drop ;
95 constant (printables)

: (>ebcdic) ( char -- byte ) bl - dup (printables) u< and (ebcdic) + c@ ;

: (>ascii) ( byte -- char )
   (printables) 0 do dup (ebcdic) i + c@ = if drop i bl + unloop exit then loop drop bl ;

126 constant (columns)
create (line) (columns) allot
create (column) 0 ,

: (print) ( command -- )
   >r (line) (column) @ r> (typewriter) (transfer) 2drop  0 (column) ! ;
: (flush) ( -- ) (column) @ if (type) (print) then ;

: (put) ( byte -- )
   (column) @ (columns) = if (flush) then
   (line) (column) @ + c!  1 (column) +! ;

\ A CCW cannot be empty, so an empty line is a line feed.
: (end-line) ( -- ) (column) @ if (type-line) (print) else (line-feed) (put) (flush) then ;

target: (write) ( c-addr u -- )
   begin dup while
      over c@ dup 10 = if drop (end-line) else (>ebcdic) (put) then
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
