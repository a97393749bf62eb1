\ Addresses that are stored unaligned, or copied byte by byte, still arrive.
variable target  77 target !
: greet ." hi " ;
create original target , ' greet ,
create moved 2 cells allot      original moved 2 cells move
create bytewise 2 cells allot   :noname 2 cells 0 do original i + c@ bytewise i + c! loop ; execute
create skewed 3 cells allot     original skewed 1+ 2 cells cmove
create stored 3 cells allot     target stored 3 + !  ' greet stored 3 + cell+ !
create back 2 cells allot       skewed 1+ back 2 cells cmove>
create wiped target , ' greet , wiped 2 cells erase

create aligned-copy 2 cells allot
: use ( addr -- ) aligned-copy 2 cells move  aligned-copy @ ? aligned-copy cell+ perform ;

: main ( -- ) moved use bytewise use skewed 1+ use stored 3 + use back use wiped 2@ . . cr ;

\ output: 77 hi 77 hi 77 hi 77 hi 77 hi 0 0
