\ Literals of every length, alone and fused with what follows. Each phrase stands in a loop, where
\ token threads fuse too.
include oracle.fth

variable v   create table 300 cells allot   create bytes 70000 allot
: looped ( c-addr u -- ) s" 2 -2 do i 255 * " 2swap s"  mix-all loop" framed ;

create text 80 allot   variable text-size
: +text ( c-addr u -- ) dup >r text text-size @ + swap move r> text-size +! ;
: with ( head n tail -- )
   2>r >r 0 text-size ! +text  r> dup abs 0 <# bl hold #s rot sign bl hold #> +text  2r> +text
   text text-size @ looped ;

create numbers 0 , 255 , 256 , 65535 , 65536 , -1 , -255 , -256 , -257 , -65537 , $7FFFFFFF , -1 1 rshift ,
: each ( "head|tail" -- )
   '|' parse 10 parse {: head head-size tail tail-size :}
   12 0 do head head-size numbers i cells + @ tail tail-size with loop ;
: once ( "text" -- ) 10 parse looped ;

each |
each |+
each |-
each |and
each |xor
each |= if 1 else 2 then
each |< if 1 else 2 then
each dup|> if 1 else 2 then
each case|of 1 endof 2 swap endcase

once 7 or
once 3 lshift
once 3 rshift
once 255 =
once 255 <> if 1 else 2 then
once 255 > if 1 else 2 then
once 255 u< if 1 else 2 then
once dup 255 = if 1 else 2 then
once dup 0 < if 1 else 2 then
once v ! v @ 5 v +! v @
once table 299 cells + ! table 299 cells + @
once table i 2 + cells + ! i 2 + cells table + @
once table swap over 8 + ! 8 + @
once dup bytes 69990 + i + c! bytes 69990 + i + c@
once bytes 69992 + ! 1 bytes 69992 + +! bytes 69992 + dup @ nip
once table 2 cells + table do dup i ! i @ swap 1 cells +loop
once bytes 3 + bytes do dup i c! i c@ swap loop
once dup table w! table w@ swap table l! table l@
once dup 1+ table 2! table 2@ table @
once i cells 3 0 do 2 0 do 1 0 do i j k i' loop loop loop
once [ bytes 1000000 - ] literal bytes -

: main verify ;

\ output: 129 checked
\ beyond gforth: it has no W! or L! of this kind
