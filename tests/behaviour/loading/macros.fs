: unless ( -- orig ) postpone 0= postpone if ; immediate
: squared ( -- ) s" dup *" evaluate ; immediate
: times, ( xt n -- ) 0 do dup compile, loop drop ;
: my-while ( dest -- orig dest ) postpone if 1 cs-roll ; immediate
: continue-if ( dest -- dest ) postpone 0= 0 cs-pick postpone until ; immediate
: word-of ( "name" -- ) parse-name postpone sliteral ; immediate
: smart ( -- ) state @ if 1 postpone literal else 2 then ; immediate
smart constant interpreted

[defined] squared [undefined] cubed and [if]
   : cubed dup squared * ;
[else]
   0 [if] nested [else] text [then] that is never read
[then]

: main ( -- )
   0 unless ." zero " then  3 cubed .  1 [ ' 2* 4 times, ] .  [ 6 7 * ] literal . cr
   3 begin dup my-while dup . 1- repeat drop
   0 begin 1+ dup 2 mod continue-if dup . dup 5 > until drop cr
   word-of parsed type space smart . interpreted . [char] A . cr ;

\ output: zero 27 16 42
\ output: 3 2 1 2 4 6
\ output: parsed 1 2 65
