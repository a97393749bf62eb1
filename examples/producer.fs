\ A producer and a consumer share a ring of four cells, which two semaphores guard.
\
\    xforth run producer.fs

task producer
task consumer

4 constant slots
create ring slots cells allot
semaphore empty
semaphore full

variable position                     \ each task has its own
: slot ( -- a-addr ) position @ slots mod cells ring +  1 position +! ;

: put ( x -- ) empty wait slot ! full signal ;
: get ( -- x ) full wait slot @ empty signal ;

: produce ( -- ) 11 1 do i i * put loop 0 put ;

\ It answers whoever asks with the sum.
: consume ( -- ) 0 begin get ?dup while dup . + repeat  receive nip send ;

: main ( -- )
   slots 0 do empty signal loop  1000 time-slice
   ['] produce producer restart  ['] consume consumer restart
   0 consumer send  receive drop cr ." sum " . cr ;
