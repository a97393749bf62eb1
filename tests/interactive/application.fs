\ The words that session.txt finds in the dictionary.

: array ( n "name" -- ) create cells allot does> swap cells + ;
: unless ( -- ) postpone 0= postpone if ; immediate
5 value five  1. 2value big  defer hook  ' 1+ is hook
: apply ( n -- n ) hook ;
: guarded ( xt -- n ) catch ;
vocabulary extras  also extras definitions  : hidden 77 ;  previous definitions
wordlist constant list
: bell ( -- ) ." ding " ;
create table 1 , 2 , 3 ,
