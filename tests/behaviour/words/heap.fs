\ Blocks of random sizes come, go and change size, and each must keep its own pattern.
64 constant slots
create blocks slots 2* cells allot  blocks slots 2* cells erase
variable seed  variable faults

: random ( n -- u ) seed @ 1309 * 13849 + 65535 and dup seed ! * 16 rshift ;
: slot ( i -- a-addr ) 2* cells blocks + ;
: check ( i addr u -- ) bounds ?do dup i c@ <> if 1 faults +! then loop drop ;
: keep ( i addr u -- ) 2dup 4 pick fill rot slot 2! ;
: size ( -- u ) 8 random if 60 else 900 then random 1+ ;

: churn ( i -- )
   dup slot 2@ { n addr length }
   addr 0= if n size dup allocate throw swap keep exit then
   n addr length check
   2 random if addr free throw 0 0 n slot 2! exit then
   size { new } addr new resize throw to addr
   n addr length new min check  n addr new keep ;

: rounds ( n -- ) 0 do slots random churn loop ;
500 rounds

: main ( -- )
   3000 rounds faults ?
   slots 0 do i slot 2@ drop free throw loop
   -1 allocate nip 0<> .  8 allocate throw dup -1 resize nip 0<> . free . cr ;

\ output: 0 -1 -1 0
