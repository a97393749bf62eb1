* Made by xforth for z/Architecture (z196), with indirect threading.
* Assemble with ASMA's target s390x, and the macros of `xforth maclib`.
CONTROL  START 0
         XFORTH MODEL=INDIRECT,CELL=8,PSW=Z,PAGE=4096,S370=1,RELATIVE=1,LONG=1,GUARD=KEYS,CATCH=0,FRAMES=0,SCOPED=0
CTXFP    EQU   0
CTXSP0   EQU   8
CTXRP0   EQU   16
CTXFP0   EQU   24
CTXSPLIM EQU   32
CTXRPLIM EQU   40
CTXFPLIM EQU   48
CTXSCOPE EQU   56
CTXSIZE  EQU   80
         XFCONTROL
*
* array does>  (sample.fs:3)
F_ARRAY_DOES_GT ENTER
*   : array ( n "name" -- )  create cells allot  does> ( n -- addr )  swap cells + ;
         DC    AD(F_SWAP)                   swap
         DC    AD(F_CELLS_PLUS)             (cells,+)
         DC    AD(F_EXIT)                   (exit)
*
* fill-squares  (sample.fs:6)
F_FILL_SQUARES ENTER
*   : fill-squares ( -- )  10 0 do  i dup *  i squares !  loop ;
         DC    AD(F_LIT),FD'10'             (lit)
         DC    AD(F_LIT),FD'0'              (lit)
         DC    AD(F_DO)                     (do)
F_FILL_SQUARES#3 DC AD(F_I)                 i
         DC    AD(F_DUP)                    dup
         DC    AD(F_STAR)                   *
         DC    AD(F_I)                      i
         DC    AD(F_LIT),AD(D_SQUARES)      (lit)
         DC    AD(F_ARRAY_DOES_GT)          array does>
         DC    AD(F_STORE)                  !
         DC    AD(F_LOOP),AD(F_FILL_SQUARES#3) (loop)
         DC    AD(F_EXIT)                   (exit)
*
* gcd  (sample.fs:7)
F_GCD    ENTER
*   : gcd ( u1 u2 -- u )  begin ?dup while  tuck mod  repeat ;
F_GCD#0  DC    AD(F_Q_DUP)                  ?dup
         DC    AD(F_0BRANCH),AD(F_GCD#5)    (0branch)
         DC    AD(F_TUCK)                   tuck
         DC    AD(F_MOD)                    mod
         DC    AD(F_BRANCH),AD(F_GCD#0)     (branch)
F_GCD#5  DC    AD(F_EXIT)                   (exit)
*
* fib  (sample.fs:8)
F_FIB    ENTER
*   : fib ( n -- n' )  dup 1 > if  dup 1- recurse  swap 2 - recurse  +  then ;
         DC    AD(F_DUP_LIT_GT_0BRANCH),FD'1',AD(F_FIB#8) (dup,lit,>,0branch)
         DC    AD(F_DUP)                    dup
         DC    AD(F_1_MINUS)                1-
         DC    AD(F_FIB)                    fib
         DC    AD(F_SWAP)                   swap
         DC    AD(F_LIT@2),FD'2'            (lit,-)
         DC    AD(F_FIB)                    fib
         DC    AD(F_PLUS)                   +
F_FIB#8  DC    AD(F_EXIT)                   (exit)
*
* main  (sample.fs:11)
F_MAIN   ENTER
*   : main ( -- )  fill-squares  3 squares @ step  51 gcd  total +!  total @ (bye) ;
         DC    AD(F_FILL_SQUARES)           fill-squares
         DC    AD(F_LIT),FD'3'              (lit)
         DC    AD(F_LIT),AD(D_SQUARES)      (lit)
         DC    AD(F_ARRAY_DOES_GT)          array does>
         DC    AD(F_FETCH)                  @
         DC    AD(F_FIB)                    fib
         DC    AD(F_LIT),FD'51'             (lit)
         DC    AD(F_GCD)                    gcd
         DC    AD(F_LIT_PLUS_STORE),AD(D_TOTAL) (lit,+!)
         DC    AD(F_LIT_FETCH),AD(D_TOTAL)  (lit,@)
         DC    AD(F_BYE@2)                  (bye)
         DC    AD(F_EXIT)                   (exit)
XFWORDEND EQU  *
         DS    0D
D_EXCEPTION_NAMES EQU *
         DC    X'FF0761626F72746564FD0E737461636B'
         DC    X'206F766572666C6F77FC0F737461636B'
         DC    X'20756E646572666C6F77FB1572657475'
         DC    X'726E20737461636B206F766572666C6F' rn stack overflo
         DC    X'77FA1672657475726E20737461636B20'
         DC    X'756E646572666C6F77F8136469637469'
         DC    X'6F6E617279206F766572666C6F77F716'
         DC    X'696E76616C6964206D656D6F72792061' invalid memory a
         DC    X'646472657373F6106469766973696F6E'
         DC    X'206279207A65726FF513726573756C74'
         DC    X'206F7574206F662072616E6765F41661'
         DC    X'7267756D656E742074797065206D6973' rgument type mis
         DC    X'6D61746368F30E756E646566696E6564'
         DC    X'20776F7264EF18706963747572656420'
         DC    X'6F7574707574206F766572666C6F77EE'
         DC    X'1670617273656420737472696E67206F'
         DC    X'766572666C6F77EB15756E737570706F'
         DC    X'72746564206F7065726174696F6EE91B'
         DC    X'6164647265737320616C69676E6D656E' address alignmen
         DC    X'7420657863657074696F6EE818696E76'
         DC    X'616C6964206E756D6572696320617267' alid numeric arg
         DC    X'756D656E74E71672657475726E207374'
         DC    X'61636B20696D62616C616E6365D91675'
         DC    X'6E657870656374656420656E64206F66' nexpected end of
         DC    X'2066696C65CF157365617263682D6F72'
         DC    X'646572206F766572666C6F77CE167365'
         DC    X'617263682D6F7264657220756E646572' arch-order under
         DC    X'666C6F77C50F414C4C4F434154452066'
         DC    X'61696C6564C40B46524545206661696C'
         DC    X'6564C30D524553495A45206661696C65'
         DC    X'640015646566657272656420776F7264'
         DC    X'206E6F7420736574'           not set
         DS    2X
         DS    0D
D_EBCDIC EQU   *
         DC    X'405A7F7B5B6C507D4D5D5C4E6B604B61'
         DC    X'F0F1F2F3F4F5F6F7F8F97A5E4C7E6E6F'
         DC    X'7CC1C2C3C4C5C6C7C8C9D1D2D3D4D5D6'
         DC    X'D7D8D9E2E3E4E5E6E7E8E9ADE0BD5F6D'
         DC    X'79818283848586878889919293949596'
         DC    X'979899A2A3A4A5A6A7A8A9C04FD0A1'
         DS    0D
D_STRING EQU   *
         DC    X'30313233343536373839414243444546' 0123456789ABCDEF
         DS    0D
D_STRING@2 EQU *
         DC    X'756E6361756768742065786365707469' uncaught excepti
         DC    X'6F6E20'                    on
         DS    0D
D_STRING@3 EQU *
         DC    X'3A20'                      :
         DS    0D
D_STRING@4 EQU *
         DC    X'6261636B74726163653A'      backtrace:
