\ The time of day, and waiting for it.

(has-system370?) [if]

\ The microseconds since 1900.
(wide?) [if]
code (clock) ( -- ud )
         DPUSH
         STCK   XFWORK
         LG     TOS,XFWORK
         SRLG   TOS,TOS,12
         DPUSH
         SGR    TOS,TOS
         NEXT
end-code

code (alarm) ( ud -- )
         LG     R1,0(,SP)
         SLLG   R1,R1,12
         STG    R1,XFWORK
         SCKC   XFWORK
         DDROP  2
         NEXT
end-code
[else]
code (clock) ( -- ud )
         DPUSH
         STCK   XFWORK
         LM     TOS,R3,XFWORK
         SRDL   TOS,12
         $DOWN  SP
         ST     R3,0(,SP)
         NEXT
end-code

code (alarm) ( ud -- )
         L      R3,0(,SP)
         SLDL   TOS,12
         STM    TOS,R3,XFWORK
         SCKC   XFWORK
         DDROP  2
         NEXT
end-code
[then]

$0800 constant (comparator-mask)

: (sleep-until) ( ud -- )
   2dup (alarm) (comparator-mask) (toggle-control)
   begin (clock) 2over d- nip 0< while (await-external) drop repeat
   2drop (comparator-mask) (toggle-control) ;

target: utime ( -- ud ) (clock) 2208988800000000. d- ;

[else]

\ System/360 has only the interval timer, which counts down by 76,800 a second. Time is kept
\ from the start of the program, and is right if it is read at least every seven hours.
$50 constant (interval-timer)
create (last-reading) 0 ,
create (ticks) 0 , 0 ,

: (clock) ( -- ud )
   (last-reading) @  (interval-timer) @ dup (last-reading) !  - 0
   (ticks) 2@ d+ 2dup (ticks) 2!
   625 48 m*/ ;

: (set-timer) ( ticks -- ) dup (last-reading) ! (interval-timer) ! ;

\ It wakes at least every hundredth of a second.
: (sleep-until) ( ud -- )
   begin (clock) 2over d- nip 0< while 768 (set-timer) (await-external) drop repeat 2drop ;

target: utime ( -- ud ) (clock) ;

[then]

target: ms ( u -- ) (flush) 0 max 1000 um* (clock) d+ (sleep-until) ;
