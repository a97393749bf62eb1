\ EXIT finds its way past whatever a word leaves on the return stack.

: litter ( -- ) 10 >r ;
: some-litter ( n -- ) begin ?dup while dup >r 1- repeat ;
: first-square-over ( n -- root ) 100 0 do dup i i * < if drop i exit then loop ;
: nested ( -- n ) 5 0 do 5 0 do i j * 6 = if i j + exit then loop loop 0 ;

: throws ( -- ) litter 3 some-litter 255 throw ;
: inner-loop ( -- ) throws ." not reached" ;

: main
   litter 4 some-litter 0 some-litter 50 first-square-over . nested . cr
   ['] inner-loop catch . ['] litter catch . depth . cr ;

\ unchecked: a checked run reports cells that >R has left
\ beyond gforth: it has the classic stack
\ only: target
\ stderr: unbalanced return stack in `litter`
\ output: 8 5
\ output: 255 0 0
