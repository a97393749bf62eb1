variable head
: entry ( n "name" -- ) align here head @ , head ! , parse-name dup c, here swap dup allot move ;
1 entry one  2 entry two  3 entry three

: add + ;  : subtract - ;
create operations ' add , ' subtract , ' * ,
:noname max ; constant larger
create self self ,
here 10 , 20 , constant unnamed
variable row 3 cells allot  row 3 cells + constant last-of-row  99 last-of-row !
create text 5 allot  s" hello" text swap move  here constant text-end
s" a literal" 2constant literal-text

: main ( -- )
   head begin @ dup while dup cell+ ? dup 2 cells + count type space repeat drop cr
   3 0 do 7 3 operations i cells + perform . loop  4 9 larger execute . cr
   self @ self = . unnamed cell+ ? row 3 cells + ? text text-end over - type space literal-text type cr ;

\ output: 3 three 2 two 1 one
\ output: 10 4 21 9
\ output: -1 20 99 hello a literal
