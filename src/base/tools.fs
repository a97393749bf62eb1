\ Looking at the stack and at memory, and moving about the screen.

\ Like gforth's, it shows the top nine cells at most.
: .s ( -- )
   depth '<' emit dup 0 .r ." > "
   0 max 9 min begin dup while dup pick . 1- repeat drop ;

private
: .byte ( char -- ) 0 <# # # #> type space ;
: .printable ( char -- ) dup bl 127 within 0= if drop '.' then emit ;

: dump-line ( addr u -- )
   over 0 <# # # # # # # # #s #> type ." : "
   16 0 do
      i 8 = if ." - " then
      i over < if over i + c@ .byte else 3 spaces then
      i 4 mod 3 = i 7 <> and if space then
   loop bounds ?do i c@ .printable loop ;
public

: dump ( addr u -- )
   base @ >r hex cr
   begin dup 0> while 2dup 16 min dump-line cr 16 /string repeat 2drop
   r> base ! ;

private
: .decimal ( u -- ) base @ swap decimal 0 .r base ! ;
public

: at-xy ( column row -- ) .\" \e[" 1+ .decimal ';' emit 1+ .decimal 'H' emit ;
: page ( -- ) .\" \e[2J" 0 0 at-xy ;
