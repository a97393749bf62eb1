\ The table is sieved while loading, on the host; the machine only reads it.

100 constant limit
create composite  limit allot   composite limit erase

: strike ( n -- )  limit over dup * ?do  true composite i + c!  dup +loop drop ;
: sieve ( -- )  10 2 do  i strike  loop ;
sieve

: main ( -- )  limit 2 do  composite i + c@ 0= if  i .  then  loop cr ;
