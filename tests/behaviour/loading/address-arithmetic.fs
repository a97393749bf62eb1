create odd 3 allot
create raw 600 allot
raw 255 + -256 and constant page
raw negate 63 and raw + constant line
raw 16 mod constant residue
raw 31 + 32 / 32 * constant rounded
raw 100 + raw 300 + + 2/ constant middle
raw negate constant negated
create first 1 ,  variable between  create second 2 ,
second first - constant distance
5 page c!

: main ( -- )
   page 255 and . page raw - 256 u< . page c@ .  line 63 and .  raw 16 mod residue = .
   rounded 31 and . middle raw - . cr
   first distance + ?  first second u< . odd raw u< . cr ;

\ output: 0 -1 5 0 -1 0 200
\ output: 2 -1 -1
