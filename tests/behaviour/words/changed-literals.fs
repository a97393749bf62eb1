\ The standard forbids a store into a string literal, but other systems allow it and programs do it.

: upcase ( c-addr u -- ) bounds ?do i c@ toupper i c! loop ;
s" loaded" 2constant kept
: greeting ( -- c-addr u ) s" hello" ;
: main ( -- )
   kept upcase  kept type space
   greeting type space  greeting 2 min upcase  greeting type space
   c" counted" dup count upcase count type cr ;

\ output: LOADED hello HEllo COUNTED
