require xforth/devices.fs

: main ( -- )
   s" Az09 [^]" pad place  pad count ascii>ebcdic  hex pad count bounds do i c@ . loop decimal
   pad count 2dup ebcdic>ascii type space
   true 256 0 do i >ebcdic >ascii i = and loop . cr ;

\ only: host, s360 token, s390x subroutine
\ output: C1 A9 F0 F9 40 AD 5F BD Az09 [^] -1
\ beyond gforth
