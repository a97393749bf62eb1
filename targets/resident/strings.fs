\ String literals.

target: sliteral ( c-addr u -- ) dup ['] (string-step) step, dup ?allot swap move align ;

target: c" ( "text" -- )
   '"' parse dup 255 > -18 and throw
   dup 1+ ['] (string-step) step, string, align postpone drop ;

\ The strings that were interpreted last lie in the heap.
8 constant #kept
create kept-strings  #kept cells allot
shared variable strings-made

: keep-string ( c-addr1 u -- c-addr2 u )
   save-mem  1 strings-made +!
   over strings-made @ #kept mod cells kept-strings + dup @ free drop ! ;

: string-literal ( c-addr u -- c-addr u | ) state @ if postpone sliteral else keep-string then ;

target: s" ( "text" -- ) '"' parse string-literal ;

: next-character ( -- char | -1 ) parse-area if c@ 1 >in +! else drop -1 then ;

\ Parses at most u digits.
: escaped-number ( u radix -- char )
   base @ >r base ! >r  0 0 parse-area r> min >number drop source drop - >in ! drop  r> base ! ;

: escaped ( char1 -- char2 )
   dup 'x' = if drop 2 16 escaped-number exit then
   dup '0' '8' within if drop -1 >in +! 3 8 escaped-number exit then
   s" abeflmnqrtvz" 2 pick scan nip ?dup if
      nip s\" \a\b\e\f\n\n\n\q\r\t\v\z" + swap - c@
   then ;

\ The text is gathered where SLITERAL would put it.
target: s\" ( "text" -- )
   parse-area nip 2 cells + unused > -8 and throw
   here 2 cells + dup
   begin next-character dup '"' <> over 0>= and while
      dup '\' = if
         drop next-character dup 'm' = if 13 2 pick c! 1 under+ then escaped
      then over c! 1+
   repeat drop over - string-literal ;
