\ Compiling words that the built-in ones make short.

: [ ( -- ) 0 state ! ; immediate
: ] ( -- ) -1 state ! ;
: ['] ( "name" -- ) ' postpone literal ; immediate compile-only
: [char] ( "name" -- ) char postpone literal ; immediate compile-only
: [compile] ( "name" -- ) ' compile, ; immediate compile-only
: 2literal ( x1 x2 -- ) swap postpone literal postpone literal ; immediate compile-only
: ]l ( x -- ) ] postpone literal ;
: [undefined] ( "name" -- flag ) postpone [defined] 0= ; immediate
: [ifdef] ( "name" -- ) postpone [defined] postpone [if] ; immediate
: [ifundef] ( "name" -- ) postpone [undefined] postpone [if] ; immediate

synonym [endif] [then]
synonym endif then
synonym is to
synonym what's action-of
synonym lastxt latestxt
synonym restrict compile-only
synonym parse-word parse-name
synonym needs require

synonym cs-pick pick
synonym cs-roll roll
synonym cs-drop drop

: ?dup-if ( -- orig ) postpone ?dup postpone if ; immediate compile-only
: ?dup-0=-if ( -- orig ) postpone ?dup postpone 0= postpone if ; immediate compile-only
: ?of ( -- of-sys ) postpone if postpone drop ; immediate compile-only
: ?exit ( -- ) postpone if postpone exit postpone then ; immediate compile-only
: ?leave ( -- ) postpone if postpone leave postpone then ; immediate compile-only

\ Loops that do not run when the index starts beyond the limit.
: +do ( -- do-sys ) postpone over postpone min postpone ?do ; immediate compile-only
: u+do ( -- do-sys )
   postpone 2dup postpone u< postpone if postpone drop postpone dup postpone then
   postpone ?do ; immediate compile-only

\ FOR ... NEXT counts from n down to 0.
: for ( -- do-sys ) 0 postpone literal postpone swap postpone do ; immediate compile-only
: next ( do-sys -- ) -1 postpone literal postpone +loop ; immediate compile-only

: locals| ( "names |" -- )
   begin parse-name dup 0= -16 and throw 2dup s" |" compare while (local) repeat
   2drop 0 0 (local) ; immediate compile-only

\ Postpones each word up to [[ .
: ]] ( "names [[" -- )
   begin
      >in @ parse-name dup 0= if
         2drop drop refill 0= -39 and throw
      else
         2dup s" [[" compare 0= if 2drop drop exit then
         find-name if >in ! postpone postpone
         else >in ! parse-name evaluate ['] literal compile, then
      then
   again ; immediate compile-only

\ -DO ... -LOOP counts down, and stops short of the limit.
: -do ( -- orig do-sys ) ]] 2dup < 0= if 2drop else 1 rot + swap do [[ ; immediate compile-only
: -loop ( orig do-sys -- ) ]] negate +loop then [[ ; immediate compile-only

: n>r ( i*x n -- ) ( R: -- i*x n )
   ]] dup begin dup while rot >r 1- repeat drop >r [[ ; immediate compile-only
: nr> ( -- i*x n ) ( R: i*x n -- )
   ]] r> dup begin dup while r> -rot 1- repeat drop [[ ; immediate compile-only

: noname ( -- ) 0 0 nextname ;
: defers ( "name" -- ) ' >body @ compile, ; immediate compile-only

: execute-parsing ( i*x c-addr u xt -- j*x ) >r (open-string) r> execute (close-string) ;
