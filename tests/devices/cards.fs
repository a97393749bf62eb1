\ Copies text and binary cards, in two tasks at once.
require xforth/devices.fs
$00C device reader     $00D device punch
$01C device binary-in  $01D device binary-out
task texts  task binaries
shared variable endings

io-class interrupt count-endings ( status number -- ) $01D = swap 4 and 0<> and if 1 endings +! then end-interrupt

: copy-text ( -- ) begin pad reader read-card while pad swap punch punch-card repeat drop ;
: copy-binary ( -- ) begin pad binary-in read-binary-card while pad binary-out punch-binary-card repeat ;

: main ( -- )
   pad reader ['] punch-binary-card catch . 2drop  reader sense drop c@ .
   500 time-slice  ['] copy-text texts restart  ['] copy-binary binaries restart
   texts join . binaries join .  endings ?  punch attached? .
   pad 81 punch ['] punch-card catch . 2drop drop cr ;
