* Made by xforth for 370-XA, with token threading.
* Assemble with ASMA's target 370xa, and the macros of `xforth maclib`.
CONTROL  START 0
         XFORTH MODEL=TOKEN,CELL=4,PSW=XA,PAGE=4096,S370=1,RELATIVE=0,LONG=0,GUARD=KEYS,CATCH=0,FRAMES=0,SCOPED=0
CTXFP    EQU   0
CTXSP0   EQU   4
CTXRP0   EQU   8
CTXFP0   EQU   12
CTXSPLIM EQU   16
CTXRPLIM EQU   20
CTXFPLIM EQU   24
CTXSCOPE EQU   28
CTXSIZE  EQU   32
         XFCONTROL
*
* array does>  (sample.fs:3)
F_ARRAY_DOES_GT ENTER
*   : array ( n "name" -- )  create cells allot  does> ( n -- addr )  swap cells + ;
         DC    AL1(9)                       swap
         DC    AL1(39)                      cells
         DC    AL1(14)                      +
         DC    AL1(3)                       (exit)
*
* fill-squares  (sample.fs:6)
F_FILL_SQUARES ENTER
*   : fill-squares ( -- )  10 0 do  i dup *  i squares !  loop ;
         DC    AL1(1),AL1(10)               (lit)
         DC    AL1(1),AL1(0)                (lit)
         DC    AL1(45)                      (do)
F_FILL_SQUARES#3 DC AL1(6)                  i
         DC    AL1(5)                       dup
         DC    AL1(16)                      *
         DC    AL1(6)                       i
         DC    AL1(2),AL1(168)              (own)
         DC    AL1(12)                      array does>
         DC    AL1(8)                       !
F_FILL_SQUARES#10 DC AL1(18),AL1(F_FILL_SQUARES#3-F_FILL_SQUARES#10-1+256) (loop)
         DC    AL1(3)                       (exit)
*
* gcd  (sample.fs:7)
F_GCD    ENTER
*   : gcd ( u1 u2 -- u )  begin ?dup while  tuck mod  repeat ;
F_GCD#0  DC    AL1(10)                      ?dup
F_GCD#1  DC    AL1(4),AL1(F_GCD#5-F_GCD#1-1) (0branch)
         DC    AL1(13)                      tuck
         DC    AL1(17)                      mod
F_GCD#4  DC    AL1(11),AL1(F_GCD#0-F_GCD#4-1+256) (branch)
F_GCD#5  DC    AL1(3)                       (exit)
*
* fib  (sample.fs:8)
F_FIB    ENTER
*   : fib ( n -- n' )  dup 1 > if  dup 1- recurse  swap 2 - recurse  +  then ;
         DC    AL1(5)                       dup
         DC    AL1(1),AL1(1)                (lit)
         DC    AL1(41)                      >
F_FIB#3  DC    AL1(4),AL1(F_FIB#12-F_FIB#3-1) (0branch)
         DC    AL1(5)                       dup
         DC    AL1(19)                      1-
         DC    AL1(24)                      fib
         DC    AL1(9)                       swap
         DC    AL1(1),AL1(2)                (lit)
         DC    AL1(15)                      -
         DC    AL1(24)                      fib
         DC    AL1(14)                      +
F_FIB#12 DC    AL1(3)                       (exit)
*
* main  (sample.fs:11)
F_MAIN   ENTER
*   : main ( -- )  fill-squares  3 squares @ step  51 gcd  total +!  total @ (bye) ;
         DC    AL1(51)                      fill-squares
         DC    AL1(1),AL1(3)                (lit)
         DC    AL1(2),AL1(168)              (own)
         DC    AL1(12)                      array does>
         DC    AL1(7)                       @
         DC    AL1(24)                      fib
         DC    AL1(1),AL1(51)               (lit)
         DC    AL1(52)                      gcd
         DC    AL1(2),AL1(28)               (own)
         DC    AL1(44)                      +!
         DC    AL1(2),AL1(28)               (own)
         DC    AL1(7)                       @
         DC    AL1(22)                      (bye)
         DC    AL1(3)                       (exit)
XFWORDEND EQU  *
         DS    0F
D_EBCDIC EQU   *
         DC    X'405A7F7B5B6C507D4D5D5C4E6B604B61'
         DC    X'F0F1F2F3F4F5F6F7F8F97A5E4C7E6E6F'
         DC    X'7CC1C2C3C4C5C6C7C8C9D1D2D3D4D5D6'
         DC    X'D7D8D9E2E3E4E5E6E7E8E9ADE0BD5F6D'
         DC    X'79818283848586878889919293949596'
         DC    X'979899A2A3A4A5A6A7A8A9C04FD0A1'
         DS    0F
D_STRING EQU   *
         DC    X'756E6361756768742065786365707469' uncaught excepti
         DC    X'6F6E20'                    on
