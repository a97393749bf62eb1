\ One code word serves every model and architecture, and colon words call it like any other.

code 3+ ( n -- n+3 )
         $AHI  TOS,3
         NEXT
end-code

\ It falls off its end, in lower case, from column 1, with a label and a literal of its own.
code triangle ( n -- sum )
$sr r1,r1
again: $ar r1,tos      \ a Forth comment
	$bct tos,again
$lr tos,r1
a tos,=f'1000'
end-code

\ The same label again, and data after the code.
code nth-prime ( u -- prime )
         B     AGAIN
PRIMES   DC    AL1(2,3,5,7,11)
AGAIN    LA    R1,PRIMES
         $LC   TOS,0(TOS,R1)
end-code

code two-more ( x -- x 1 2 )
         DPUSH
         LA    TOS,1
         LA    R3,2
         DPUSH R3
end-code

\ The host runs the twin, and the target the code.
: double ( n -- 2n ) 2* ;
code double ( n -- 2n )
         $AR   TOS,TOS
end-code
21 double constant while-loading

: main
   4 3+ . 10 triangle . 4 nth-prime . 0 two-more . . . cr
   while-loading double . 5 ['] 3+ execute .
   0 5 0 do i 3+ + loop . cr ;

\ beyond gforth: it has no assembler for these machines
\ only: target
\ output: 7 1055 11 2 1 0
\ output: 84 8 25
