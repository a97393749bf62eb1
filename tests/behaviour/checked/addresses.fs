\ Every way in which a standard program comes by an address.
[undefined] a@ [if] : a@ @ ; [then]
create row 11 c, 22 c, 33 c, 44 c,
: row-sum ( -- n ) 0 row 4 + row do i c@ + loop ;

create primes 2 , 3 , 5 , 7 ,
variable chosen   primes chosen !
: typed-nth ( n -- x ) cells chosen a@ + @ ;
: plain-nth ( n -- x ) cells chosen @ + @ ;

: middle ( addr1 addr2 -- addr ) over - 2/ + ;
: hidden ( addr -- addr ) row xor negate invert 1+ row xor ;
create copy 0 ,
: bytewise ( -- addr ) cell 0 do chosen i + c@ copy i + c! loop copy @ ;
: on-heap ( -- x ) 16 allocate throw dup chosen ! 99 over ! chosen @ @ swap free throw ;
: spared ( -- ) 0 0 type ;
: borrowed ( -- ) 3 0 do r> r> 2dup >r >r - drop i . loop ;
: early ( -- n ) 9 0 do i 4 = if i unloop exit then loop -1 ;

: main ( -- )
   row-sum . 2 typed-nth . 3 plain-nth . cr
   row row 4 + middle c@ . primes hidden @ . bytewise @ . primes 1+ aligned @ . cr
   on-heap . ['] primes >body @ . spared borrowed early . cr ;

\ options: --checked
\ output: 110 5 7
\ output: 33 2 2 3
\ output: 99 2 0 1 2 4
