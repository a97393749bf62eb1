\ Control structures. An entry of the control-flow stack is one cell of the data stack: an address
\ in the thread, with its kind in the two low bits.

0 constant case-kind
1 constant orig-kind
2 constant dest-kind
3 constant do-kind

shared variable quotations             \ how many are open

: kind? ( x kind -- flag ) - dup 3 and 0= swap open-xt @ 1+ here 1+ within and ;

: ?kind ( x kind -- addr )
   depth 2 < -22 and throw  2dup kind? 0= -22 and throw - ;

: opened ( addr kind -- x ) innermost drop  1 unresolved +! + ;
: closed ( x kind -- addr ) ?kind -1 unresolved +! ;

: forward, ( xt -- orig ) 0 swap step, here cell- orig-kind opened ;
: backward, ( dest xt -- ) >r dest-kind ?kind r> step, ;

target: ahead ( -- orig ) ['] (branch-step) forward, ;
target: if ( -- orig ) ['] (if-step) forward, ;
target: then ( orig -- ) orig-kind closed here swap ! ;
target: else ( orig1 -- orig2 ) postpone ahead swap postpone then ;

target: begin ( -- dest ) here dest-kind + ;
target: again ( dest -- ) ['] (branch-step) backward, ;
target: until ( dest -- ) ['] (if-step) backward, ;
target: while ( dest -- orig dest ) postpone if swap ;
target: repeat ( orig dest -- ) postpone again postpone then ;

: leave, ( xt -- ) leaves @ swap step, here cell- leaves ! ;

: loop, ( do-sys xt -- )
   >r do-kind closed dup r> step,
   begin dup cell- leaves @ u<= while leaves @ dup @ leaves ! here swap ! repeat drop ;

target: do ( -- do-sys ) ['] 2>r , here do-kind opened ;
target: ?do ( -- do-sys ) ['] (?do-step) leave, here do-kind opened ;
target: loop ( do-sys -- ) ['] (loop-step) loop, ;
target: +loop ( do-sys -- ) ['] (+loop-step) loop, ;
target: leave ( -- ) ['] unloop , ['] (branch-step) leave, ;

target: case ( -- case-sys ) here case-kind opened ;
target: of ( -- of-sys ) postpone over postpone = postpone if postpone drop ;
target: endof ( of-sys -- orig ) postpone else ;

target: endcase ( case-sys orig ... -- )
   postpone drop begin dup orig-kind kind? while postpone then repeat case-kind closed drop ;

\ For Machine Forth's semicolon.
target: (structure-open?) ( -- flag ) unresolved @ 0<> ;
target: (tail-recurse) ( -- ) ;

\ CS-PICK may copy a dest, so they are not counted: one that is left shows on the stack.
: ?outermost ( -- )
   depth 0> if dup dest-kind kind? -22 and throw then  quotations @ 0<> -22 and throw ;

target: ; ( -- ) ?outermost close-definition ;

target: [: ( -- quotation-sys )
   state @ 0= if :noname exit then
   postpone ahead  locals @ leaves @ unresolved @ open-xt @  1 quotations +!  open-thread ;

target: ;] ( quotation-sys -- )
   quotations @ 0= if postpone ; exit then
   open-xt @ >r  dup dest-kind kind? -22 and throw  close-thread
   open-xt ! unresolved ! leaves ! locals !  -1 quotations +!
   postpone then r> postpone literal ;
