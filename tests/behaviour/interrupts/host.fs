external-class interrupt tick ( code -- ) drop end-interrupt
: main ( -- ) 1000 timer-every ;

\ only: host
\ status: 1
\ stderr: this needs a machine
\ beyond gforth
