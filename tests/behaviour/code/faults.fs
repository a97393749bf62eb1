\ Program checks in code words become the nearest standard exceptions.

code odd-register ( -- )
         DC    X'1C12'        MR 1,2
end-code

code no-such-instruction ( -- )
         DC    X'FF0000000000'
end-code

: main ['] odd-register catch . ['] no-such-instruction catch . 0 catch . cr odd-register ;

\ beyond gforth: it has no assembler for these machines
\ only: hercules !indirect
\ output: -23 -21 -9
\ status: 1
\ stderr: uncaught exception -23
\ stderr: in odd-register
\ stderr: in main at faults.fs:11
