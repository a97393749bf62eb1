\ A variable that only ever holds numbers gives a number, however much it looks like an address.
create target 100000 allot
: imitation ( -- n ) 0 begin 1024 + dup target > until ;

variable count-only
variable both-kinds
target value cursor
variable first  variable second  variable third
variable lent

: number-back ( -- ) imitation count-only ! 1 count-only +! count-only @ c@ drop ;
: address-back ( -- ) 5 both-kinds ! target both-kinds ! both-kinds @ c@ drop ;
: moved-on ( -- ) cursor 1+ to cursor cursor c@ drop ;
: cleared ( -- ) 0 to cursor cursor c@ drop ;
: handed-on ( -- ) 3 0 do second @ third ! first @ second ! target first ! loop third @ c@ drop ;
: through-pointer ( -- ) target lent dup drop ! lent @ c@ drop ;

: outcome ( xt -- ) catch . ;
: main ( -- )
   ['] number-back outcome ['] address-back outcome ['] moved-on outcome ['] cleared outcome
   ['] handed-on outcome ['] through-pointer outcome ;

\ options: --checked
\ output: -9 0 0 -9 0 0
\ beyond gforth: it has no types
