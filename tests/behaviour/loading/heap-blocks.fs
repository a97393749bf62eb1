\ A list that is built while loading is changed and freed when the program runs.
0 value list
: push ( x -- ) 2 cells allocate throw tuck cell+ ! list over ! to list ;
: pop ( -- x ) list dup @ to list dup cell+ @ swap free throw ;
: one 1 . ;  : two 2 . ;  : three 3 . ;
' one push  ' two push
' create push  pop drop
s" grown" save-mem drop value text

: main ( -- )
   ['] three push  begin list while pop execute repeat
   text 4000 resize throw 5 type cr ;

\ output: 3 2 1 grown
