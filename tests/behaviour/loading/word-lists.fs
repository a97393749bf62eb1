: name ." outer " ;
vocabulary inner  also inner definitions
: name ." inner " ;
: from-inner name ;
order cr
previous definitions

marker forget-these
: name ." forgotten " ;  create space-taken 100 allot
forget-these

wordlist constant hidden
get-current hidden set-current : secret 42 ; set-current
s" secret" hidden search-wordlist drop constant secret-xt

: main ( -- ) name [ also inner ] name from-inner [ previous ] secret-xt execute . cr ;

\ output: inner Forth Forth Root     inner
\ output: outer inner inner 42
