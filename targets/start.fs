\ The start of a program, and its two ends.

target: (bye) ( n -- ) (flush) (halt) ;

target: (start) ( -- ) (entry) ;

\ Runs when (START) has returned.
target: (finish) ( -- ) 0 (bye) ;

\ The registers at the time of an uncaught exception.
code (registers) ( -- a-addr )
         DPUSH
         LA     TOS,XFSAVE
         NEXT
end-code

code (return-bounds) ( -- origin limit )
         DPUSH
         $L     TOS,CTXRP0(,UP)
         DPUSH
         $L     TOS,CTXRPLIM(,UP)
         NEXT
end-code

: (register) ( u -- x ) cells (registers) + @ ;

\ At most u cells from the top of the return stack, as it was then.
: (return-cells) ( u -- a-addr bytes )
   cells >r (return-bounds) 12 (register) max tuck - 0 max r> min ;

(run-cards?) (run-sclp?) or [if]

\ src/emit/backtrace.rs reads the report and makes the message.
code (interruption-code) ( -- u )
         DPUSH
         $LC    TOS,XFPGMCOD+1
         NEXT
end-code

create (reported) 0 ,
: (report-cell) ( x -- ) (reported) ! (reported) 1 cells (report) ;
: (report-text) ( c-addr u -- ) dup (report-cell) (report) ;

target: (uncaught) ( address code -- )
   dup (report-cell) swap (report-cell) (interruption-code) (report-cell)
   (exception-text) (report-text)
   (registers) 16 cells (report)
   (return-bounds) drop (report-cell)
   1024 (return-cells) (report-text)
   1 (bye) ;

[else]

create (character) 0 c,
: (emit-error) ( char -- ) (character) c! (character) 1 (write-error) ;
: (decimal.) ( -n -- ) 10 /mod ?dup if recurse then '0' swap - (emit-error) ;
: (code.) ( n -- ) dup 0< if '-' (emit-error) else negate then (decimal.) ;

(token?) (checked?) 0= and [if]

\ Token threading is chosen for size, so it has no names and no backtrace.
target: (uncaught) ( address code -- )
   s" uncaught exception " (write-error) (code.) 10 (emit-error) 1 (bye) ;

[else]

: (address.) ( addr -- )
   bl (emit-error)
   0 28 do dup i rshift 15 and s" 0123456789ABCDEF" drop + c@ (emit-error) -4 +loop drop ;

target: (uncaught) ( address code -- )
   s" uncaught exception " (write-error) dup (code.)
   (exception-text)
   dup if s" : " (write-error) then (write-error) 10 (emit-error)
   s" backtrace:" (write-error)
   ?dup if (address.) then
   [ (subroutine?) ] [if] 14 [else] 10 [then] (register) (address.)
   8 (return-cells) bounds ?do i @ (address.) 1 cells +loop
   10 (emit-error) 1 (bye) ;

[then]
[then]
