\ Strings that are kept in the heap, and substitution.

: save-mem ( c-addr1 u -- c-addr2 u ) dup allocate throw swap 2dup 2>r move 2r> ;

: s+ ( c-addr1 u1 c-addr2 u2 -- c-addr3 u3 )
   {: first u1 second u2 :}
   u1 u2 + allocate throw
   first over u1 move  second over u1 + u2 move  u1 u2 + ;

private

\ Each substitution is a link, its text and its name.
shared variable substitutions

: substitution ( c-addr u -- a-addr | 0 )
   2>r substitutions
   begin @ dup while dup 3 cells + 2@ 2r@ capscompare while repeat then 2rdrop ;

public

: replaces ( c-addr1 u1 c-addr2 u2 -- )
   2dup substitution ?dup if
      nip nip dup cell+ 2@ drop free throw
   else
      5 cells allocate throw >r save-mem r@ 3 cells + 2!
      substitutions @ r@ !  r@ substitutions !  r>
   then >r save-mem r> cell+ 2! ;

private

\ Splits off the text up to the next %, or a name between two; a name has the flag true.
: next-piece ( c-addr1 u1 -- c-addr2 u2 c-addr3 u3 flag )
   2dup 2dup s" %" string-prefix? if
      1 /string '%' scan dup if 1 /string true else false then
   else '%' scan false then
   >r 2swap 2 pick - r> ;

public

: substitute ( c-addr1 u1 c-addr2 u2 -- c-addr2 u3 n )
   {: source length buffer size | used replaced :}
   source buffer size + u< buffer source length + u< and if buffer 0 -78 exit then
   source length
   begin dup while
      next-piece if
         dup 2 = if 1- else
            2dup 1 /string 1- substitution ?dup if nip nip cell+ 2@ 1 +to replaced then
         then
      then
      dup used + size > if 2drop 2drop buffer used -78 exit then
      tuck buffer used + swap move +to used
   repeat 2drop buffer used replaced ;
