\ beyond gforth
\ only: host
code bare ( -- )
         NEXT
end-code
bare

\ status: 1
\ stderr: `bare` is a code word, which cannot run on the host
