\ No device has the command 0, so the channel refuses it.
require xforth/devices.fs
$180 device tape

: main ( -- ) pad 10 0 tape do-io 2drop ;
