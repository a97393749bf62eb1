\ Locals. While their definition is open, each has a block in the heap:
\
\    | older | offset in the frame | the step that its name compiles | count | characters

: local-offset ( local -- u ) cell+ @ ;
: local-text ( local -- c-addr ) 3 cells + ;
: local, ( local -- ) dup local-offset swap 2 cells + @ step, ;
: to-local, ( offset -- ) ['] (to-step) step, ;

: find-local ( c-addr u -- local | 0 )
   locals begin @ dup while >r r@ local-text count spelled? r> swap until then nip nip ;

: declare-local ( c-addr u step -- )
   frame-size @ 2 pick 255 min local-text 1+ allocate throw >r
   r@ cell+ 2!  255 min r@ local-text place
   locals @ r@ !  r> locals !  cell frame-size +! ;

target: (local) ( c-addr u -- )
   dup if ['] (local-step) declare-local  locals @ local-offset to-local, else 2drop then ;

: ?supported-type ( c-addr u -- c-addr u )
   dup 2 = if
      over 1+ c@ dup ':' = swap '^' = or
      s" CDF" 4 pick c@ toupper scan nip 0<> and -21 and throw
   then ;

: locals-list ( c-addr u "names" -- )
   frame-size @ dup ['] (local-step) {: end length first last step | others? comment? :}
   begin later-name end length spelled? 0= while
      s" --" spelled? comment? or if 2drop true to comment? else
      s" |" spelled? if 2drop true to others? else
      s" \" spelled? if 2drop postpone \ else
      s" (" spelled? if 2drop postpone ( else
      s" w:" spelled? if 2drop else
      s" w^" spelled? if 2drop ['] (address-step) to step else
         ?supported-type step declare-local  ['] (local-step) to step
         others? 0= if frame-size @ to last then
      then then then then then then
   repeat 2drop
   last begin dup first <> while cell- dup to-local, repeat drop ;

target: {: ( "names :}" -- ) s" :}" locals-list ;
target: { ( "names }" -- ) s" }" locals-list ;
