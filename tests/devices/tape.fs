\ Writes two files and reads them back.
require xforth/devices.fs
$180 device tape
create large 5000 allot
3 channel-program gather

: show ( -- ) pad 80 tape read-tape if pad swap type else drop ." mark" then space ;

: main ( -- )
   5000 0 do i large i + c! loop
   s" first" tape write-tape  large 5000 tape write-tape  tape write-mark
   gather s" sec" 1 chain-data ccw, s" ond" 1 chain-command ccw, pad 1 $1F suppress-length ccw, drop
   gather tape run-io 2drop
   tape rewind show  large 5000 erase  large 5000 tape read-tape . . large 4999 + c@ .  show show show
   tape rewind tape skip-file show  tape back-record . show  tape skip-record .
   tape back-file tape back-file show cr ;
