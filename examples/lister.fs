\ Lists a deck of cards on the printer, with numbers, and a heading on every page.
\
\    xforth run lister.fs --device 00C=reader:cards.txt --device 00E=printer:list.txt

require xforth/devices.fs

$00C device reader
$00E device printer
50 constant cards/page

create line 88 allot
: card ( -- c-addr ) line 8 + ;

: heading ( page -- )
   dup 1 > if printer new-page then
   0 <# #s s" Page " holds #> printer print-line  s" " printer print-line ;

: number ( n -- ) line 8 blank  0 <# #s #> line 6 + over - swap move ;

: list-card ( length n -- )
   dup 1- cards/page /mod swap if drop else 1+ heading then
   number line swap 8 + printer print-line ;

: main ( -- )
   0 begin card reader read-card while swap 1+ tuck list-card repeat drop
   . ." cards listed" cr ;
