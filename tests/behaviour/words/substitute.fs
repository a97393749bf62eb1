\ beyond gforth: it has no SUBSTITUTE
create result 40 allot
s" loading" s" when" replaces
: expand ( c-addr u -- ) result 40 substitute . type cr ;

: main ( -- )
   s" world" s" who" replaces
   s" %who% while %WHEN%, 5%% %what%" expand
   s" running" s" when" replaces  s" %when%" expand
   s" %when%" result 3 substitute 0< . 2drop  s" 5%" result unescape type
   12 0 <# #s s"  no. " holds #> type cr ;

\ output: 2 world while loading, 5% %what%
\ output: 1 running
\ output: -1 5%% no. 12
