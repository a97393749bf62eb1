\ RAM starts as loading left it: data between runs of zeros, addresses and tokens, aligned or not.

create sparse 1 , here 100000 dup allot erase 2 , 0 , 0 , 0 , 0 , 0 , 3 ,
: final ( -- addr ) sparse 100000 + 7 cells + ;
: hello ." hello" ;
create mixed 7 c, 1 cells allot 8 c, align
: odd ( -- addr ) mixed 1+ ;
create links ' hello , sparse , links , sparse 5000 - ,
links cell+ odd 1 cells move
: maker create , does> @ ;
42 maker answer

: zeros? ( c-addr u -- flag ) 0 -rot bounds do i c@ or loop 0= ;
: main
   sparse @ . sparse cell+ 100000 zeros? . final 6 cells - @ . final @ . cr
   mixed c@ . odd pad 1 cells move pad @ sparse = . odd cell+ c@ . cr
   links @ execute space links 2 cells + @ links = . sparse links 3 cells + @ - . cr
   ['] answer >body @ . cr ;

\ output: 1 -1 2 3
\ output: 7 -1 8
\ output: hello -1 5000
\ output: 42
