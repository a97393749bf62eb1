\ CHECK: compiles a phrase, and runs it while loading. VERIFY runs them all again, and names each
\ one whose digest has changed: on a target, that sets its code against the host's.

variable digest
: mix ( x -- ) digest @ 33 * + dup 7 rshift xor digest ! ;
variable floor
: mix-all ( ... -- ) begin depth floor @ > while mix repeat ;

variable checks
: digest-of ( xt -- u ) 0 digest ! depth 1- floor ! execute digest @ ;

: check ( xt c-addr u -- )
   2>r dup digest-of align here checks @ , checks ! , , 2r>
   dup , here over allot swap move align ;

: verify ( -- )
   0 >r checks
   begin @ ?dup while
      dup >r cell+ 2@ swap digest-of <> if ." wrong: " r@ 4 cells + r@ 3 cells + @ type cr then
      r> r> 1+ >r
   repeat r> . ." checked" cr ;

create phrase 400 allot   variable phrase-size
: +phrase ( c-addr u -- ) dup >r phrase phrase-size @ + swap move r> phrase-size +! ;

\ Checks the text between a head and a tail.
: framed ( head text tail -- )
   2>r 2swap 0 phrase-size ! s" :noname " +phrase +phrase 2dup +phrase 2r> +phrase s"  ;" +phrase
   2>r phrase phrase-size @ evaluate 2r> check ;

: check: ( "text" -- ) s" " 10 parse s" " framed ;
