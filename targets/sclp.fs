\ The ASCII console of the service-call logical processor.

\ Returns the condition code: 0 if it has started, 2 if the last interruption is still to be taken.
code (servc) ( sccb command -- cc )
         LG     R1,0(,SP)
         DNIP   1
         DC     X'B2200021'    SERVC TOS,R1
         IPM    TOS
         RISBG  TOS,TOS,62,128+63,36
         NEXT
end-code

$00760005 constant (write-event)
$00770005 constant (read-event)
$00780005 constant (set-event-masks)
$40 constant (ascii-console)
$0020 constant (sclp-done)
$2401 constant (service-signal)
$0200 constant (service-signal-mask)

\ A control block fills a page.
create (sclp-pages) 3 4096 * allot
: (output-block) ( -- sccb ) (sclp-pages) 4095 + -4096 and ;
: (input-block) ( -- sccb ) (output-block) 4096 + ;

: (await-service) ( -- ) begin (await-external) (service-signal) = until ;
: (event-pending?) ( -- flag ) $83 c@ 1 and 0<> ;

: (request) ( sccb command -- started? )
   begin 2dup (servc) dup 2 = while drop (await-service) repeat nip nip 0= ;
: (serve) ( sccb command -- ) (request) if (await-service) then ;

: (fresh) ( u sccb -- sccb ) dup 32 0 fill tuck w! ;

create (sclp-open?) 0 ,
: (open-sclp) ( -- )
   (sclp-open?) @ if exit then
   true (sclp-open?) !  (service-signal-mask) (toggle-control)
   28 (output-block) (fresh) >r
   4 r@ 10 + w!  (ascii-console) r@ 12 + l!  (ascii-console) r@ 16 + l!
   r> (set-event-masks) (serve) ;

: (sclp-write) ( c-addr u -- )
   (open-sclp)
   dup 14 + (output-block) (fresh) >r
   dup 6 + r@ 8 + w!  $1A r@ 10 + c!
   r@ 14 + swap cmove
   \ QEMU has answered at once, and taking its interruption would cost more than the write.
   r@ (write-event) (request) r> 6 + w@ 0= and if (await-service) then ;

create (sclp-next) 0 ,
create (sclp-end) 0 ,

: (sclp-read) ( -- )
   (open-sclp)
   4096 (input-block) (fresh) >r  r@ (read-event) (serve)
   r@ 6 + w@ (sclp-done) = if
      r@ 15 + (sclp-next) !  r@ 8 + dup w@ + (sclp-end) !
   then rdrop ;

: (sclp-held?) ( -- flag ) (sclp-next) @ (sclp-end) @ u< ;
: (sclp-key?) ( -- flag ) (sclp-held?) 0= if (sclp-read) then (sclp-held?) ;

: (sclp-key) ( -- char )
   begin (sclp-key?) 0= while (event-pending?) 0= if (await-service) then repeat
   (sclp-next) @ c@  1 (sclp-next) +! ;
