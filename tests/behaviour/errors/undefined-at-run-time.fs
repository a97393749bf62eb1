require xforth/resident.fs
: main ( -- ) s" 1 2 frobnicate 3" evaluate ;

\ status: 1
\ stderr: undefined word
\ stderr: `frobnicate`
\ only: host 64-bit, s370 direct, s390x token hercules
\ beyond gforth
