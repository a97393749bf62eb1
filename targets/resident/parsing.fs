\ The input source, and the words that parse it or skip it.

(typewriter?) [if] 256 [else] 1024 [then] constant /input-line
create input-line  /input-line allot

\ Each task has its own input source, and so can EVALUATE.
2variable source-text
variable source-kind                   \ 0 for the console, -1 for a string
variable source-offset
2variable last-parsed                  \ the name that an error is blamed on
shared variable lines-read

target: source ( -- c-addr u ) source-text 2@ ;
target: source-id ( -- 0 | -1 ) source-kind @ ;
target: >in ( -- a-addr ) source-offset ;

: source! ( c-addr u kind offset -- ) >in ! source-kind ! source-text 2! ;

(sclp?) [if]
\ This console neither echoes nor edits.
: read-console ( -- u flag ) input-line /input-line accept true ;
[else]
: read-console ( -- u flag )
   0 begin line-key dup 10 <> over 13 <> and over 4 <> and while
      over /input-line < if over input-line + c! else drop then 1+
   repeat 4 <> over or 0<> ;
[then]

target: refill ( -- flag )
   source-id if false exit then
   0 0 last-parsed 2!  1 lines-read +!
   read-console swap  dup /input-line > -18 and throw  input-line swap 0 0 source! ;

target: save-input ( -- c-addr line offset 3 ) source drop lines-read @ >in @ 3 ;

target: restore-input ( c-addr line offset 3 -- flag )
   drop -rot lines-read @ <> swap source drop <> or tuck if drop else >in ! then ;

target: execute-parsing ( i*x c-addr u xt -- j*x )
   source source-id >in @ 2>r 2>r
   -rot -1 0 source! catch
   2r> 2r> source! throw ;

: parse-area ( -- c-addr u ) source >in @ over umin /string ;

\ Ends the text from c-addr1 at c-addr2, and steps over the delimiter if one is left.
: parsed ( c-addr1 c-addr2 u2 -- c-addr1 u1 ) 0<> over swap - source drop - >in !  over - ;

: skip-blanks ( c-addr1 u1 -- c-addr2 u2 )
   begin dup while over c@ bl <= while 1 /string repeat then ;
: scan-blank ( c-addr1 u1 -- c-addr2 u2 )
   begin dup while over c@ bl > while 1 /string repeat then ;

: parse-from ( c-addr1 u1 char -- c-addr1 u2 )
   >r over swap r> dup bl = if drop scan-blank else scan then parsed ;

target: parse ( char "text" -- c-addr u ) parse-area rot parse-from ;

target: parse-name ( "name" -- c-addr u )
   parse-area skip-blanks bl parse-from  dup if 2dup last-parsed 2! then ;

create word-buffer  257 allot

target: word ( char "text" -- c-addr )
   dup bl = if drop parse-name else >r parse-area r@ skip r> parse-from then
   dup 255 > -18 and throw
   word-buffer place  bl word-buffer count + c!  word-buffer ;

: expect-name ( "name" -- c-addr u ) parse-name dup 0= -16 and throw ;

\ The name is copied, as its source may be gone when the exception is reported.
create undefined-text  80 allot
: undefined ( -- )
   s" undefined word at `" undefined-text place
   last-parsed 2@ 58 min undefined-text +place  s" `" undefined-text +place
   0 0 last-parsed 2!  undefined-text count -13 (fail) ;

: name-token ( c-addr u -- nt ) find-name dup 0= if undefined then ;
: expect-word ( "name" -- nt ) expect-name name-token ;

\ Takes the name from a later line if need be.
: later-name ( "name" -- c-addr u )
   begin parse-name dup 0= while 2drop refill 0= -39 and throw repeat ;

target: char ( "name" -- char ) expect-name drop c@ ;
target: ' ( "name" -- xt ) expect-word @ ;
target: [defined] ( "name" -- flag ) expect-name find-name 0<> ;

target: ( ( "text" -- ) begin ')' parse + source + = while refill 0= until then ;

\ An evaluated string may hold several lines.
target: \ ( "text" -- ) parse-area drop 1- c@ 10 <> if 10 parse 2drop then ;
target: \g ( "text" -- ) postpone \ ;

: spelled? ( c-addr1 u1 c-addr2 u2 -- c-addr1 u1 flag )
   2 pick over = if 2over capscompare 0= else 2drop false then ;

\ How a name changes the nesting of conditional text, when n levels are open.
: nesting-change ( n c-addr u -- -1 | 0 | 1 )
   s" [if]" spelled? >r  s" [ifdef]" spelled? >r  s" [ifundef]" spelled? >r
   s" [then]" spelled? >r  s" [endif]" spelled? >r  s" [else]" spelled? nip nip
   swap 1 = and r> + r> + r> - r> - r> - ;

target: [else] ( "text" -- ) 1 begin dup later-name nesting-change + dup 0= until drop ;
target: [if] ( flag "text" -- ) 0= if postpone [else] then ;
target: [then] ( -- ) ;
