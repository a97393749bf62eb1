\ Waits for the operator.
require xforth/devices.fs
$00E device paper

: main ( -- ) paper wait-status ." status " . cr ;
