\ T{ ... -> ... }T, as `xforth test` has them.

private

256 constant most-results
create results  most-results cells allot
create test-place  2 cells allot
shared variable #results               \ -1 until ->
shared variable start-depth
shared variable #passed
shared variable #failed
shared variable #loaded                \ how many were judged while loading
shared variable for-target?
shared variable rehearsing?            \ a test for the target is running on the host
shared variable test-open?

: show ( c-addr u -- ) (write) ;
: show-number ( n -- ) base @ swap decimal s>d signed-text show base ! ;
: show-cell ( x -- ) s"  " show show-number ;
: show-none ( u -- u ) dup 0= if s"  nothing" show then ;
: show-place ( -- ) 1 #failed +!  test-place 2@ show s" : failed: " show ;

: ?test-closed ( -- )
   test-open? @ #results @ 0>= and if show-place s\" this test has no }T\n" show then  test-open? off ;

: begin-test ( c-addr u -- ) ?test-closed test-place 2!  depth start-depth !  -1 #results !  test-open? on ;

: #new ( -- u ) depth start-depth @ - 0 max ;
: drop-new ( i*x -- ) begin #new while drop repeat ;

: results-match? ( i*x -- i*x flag )
   #new #results @ <> if false exit then
   #results @ 0 ?do i pick results i cells + @ <> if false unloop exit then loop true ;

: show-mismatch ( i*x -- i*x )
   s" expected" show  #new show-none begin dup while dup pick show-cell 1- repeat drop
   s" , actual" show
   #results @ show-none begin dup while 1- dup cells results + @ show-cell repeat drop ;

: judge ( i*x -- i*x )
   #results @ 0< if show-place s\" this test has no ->\n" show exit then
   results-match? if 1 #passed +! else show-place show-mismatch newline show then ;

public

: -> ( i*x -- )
   depth 0< -4 and throw
   #new most-results > abort" a test may have at most 256 results"
   #new #results !  #results @ 0 ?do results i cells + ! loop ;

: }t ( i*x -- ) rehearsing? @ 0= if judge then  drop-new  test-open? off ;

: testing ( "text" -- ) postpone \ ;

private

target: (failure-text) ( n -- c-addr u ) (exception-text) ;

: show-exception ( n -- )
   show-place s" exception " show dup show-number
   (failure-text) dup if s" : " show then show newline show ;

: run-test ( xt -- ) catch ?dup if test-open? off show-exception then ;

\ Compiles what a name does when it is interpreted, or throws if that cannot be done.
: compile-name ( c-addr u -- )
   2dup s" hex decimal base" among? throw
   2dup s" '" among? if 2drop postpone ['] exit then
   2dup s" char" among? if 2drop postpone [char] exit then
   2dup find-name dup 0= if drop evaluate exit then
   -rot s\" ( \\ s\" s\\\" .\" .\\\" to +to is action-of" among? if name>interpret execute exit then
   dup (compile-only?) throw
   name>interpret dup (compilable?) 0= throw (compile-as-now) ;

: compile-test ( "text }T" -- )
   begin
      begin parse-name dup 0= while 2drop refill 0= throw repeat
      2dup s" t{" among? throw  2dup 2>r compile-name 2r> s" }t }" among?
   until ;

\ If the test cannot be compiled, it is left in the source.
: compiled-test ( c-addr u "text }T" -- xt | 0 )
   latestxt >r  save-input n>r  2>r :noname 2r> postpone sliteral postpone begin-test
   ['] compile-test catch >r postpone ; r> 0= over (compilable?) and
   if nr> 0 ?do drop loop else drop nr> restore-input throw 0 then
   r> (latest!) ;

: rehearse ( xt -- )
   ?test-closed dup (before-test)
   action-of emit >r  ['] drop is emit  rehearsing? on
   catch  test-open? off  rehearsing? off  r> is emit  (after-test) ;

: (aim-at-target) ( -- ) for-target? on ;

create schedule  2 cells allot

: (end-tests) ( -- )
   ?test-closed  #passed @ #failed @ + #loaded !
   align (schedule) here over cells schedule 2!  0 ?do , loop ;

: interpret-test ( "text }T" -- )
   (place) 2>r  depth 0= if 2r@ compiled-test else 0 then
   ?dup 0= if 2r> begin-test exit then 2rdrop
   for-target? @ if rehearse else run-test then ;

: semicolon-next? ( -- flag ) >in @ parse-name s" ;" str= swap >in ! ;

public

\ Older testers have  : { T{ ;  which makes another name for it.
: t{ ( -- )
   state @ 0= if interpret-test exit then
   semicolon-next? if postpone interpret-test else (place) ]] sliteral begin-test [[ then ; immediate

: (run-tests) ( -- )
   schedule 2@ bounds ?do i @ run-test cell +loop
   #passed @ show-number s"  passed, " show #failed @ show-number s"  failed" show
   for-target? @ #loaded @ and if
      s" ; " show #loaded @ show-number s"  of them ran on the host, while loading" show
   then newline show
   #passed @ #failed @ or 0= if s\" error: there are no T{ ... -> ... }T tests\n" (write-error) then
   #failed @ 0<> #passed @ 0= or 1 and (bye) ;
