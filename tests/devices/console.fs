\ Another task runs while one waits for the operator.
require xforth/devices.fs
$01F device operator
task listener
shared variable turns

: converse ( -- )
   s" Your [name]?" operator type-line
   pad pad 80 operator read-reply  turns @ >r  operator type-line  r> 0> . ;

: main ( -- )
   ['] converse listener restart
   begin 1 turns +! 1 ms message? 0= turns @ 20 < and while repeat  listener join . cr ;
