\ Table-driven CRC-32: a byte loop, and a table built while loading.
require common.fth

: divide-bit ( u -- u' )  dup 1 rshift  swap 1 and if $EDB88320 xor then ;
: table, ( -- )  256 0 do  i  8 0 do divide-bit loop  ,  loop ;
create table  table,

: crc-byte ( crc char -- crc' )  over xor 255 and cells table + @  swap 8 rshift xor ;
: crc32 ( addr len -- u )
   $FFFFFFFF -rot  bounds ?do  i c@ crc-byte  loop  $FFFFFFFF xor ;

16384 constant size
create data  size allot
: scramble ( -- )  data size bounds do  random i c!  loop ;

: main ( -- )  scramble  0  200 0 do  data i +  size i -  crc32 mix  loop  . ;

\ output: 12071680
