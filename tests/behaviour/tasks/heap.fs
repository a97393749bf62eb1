\ The heap and the console stay whole under pre-emption.
task one  task two  task three
shared variable last
shared variable changes

: churn ( char -- )
   0 0 {: char block size :}
   begin
      last @ me <> if me last ! 1 changes +! then
      size 7 * char + 200 mod 1+  dup allocate throw 2dup swap char fill
      size 0 ?do block i + c@ char <> abort" a block was overwritten" loop
      block free throw  to block to size
   changes @ 60 > until
   block free throw  3 0 do s" whole " type loop ;
: a 'a' churn ;  : b 'b' churn ;  : c 'c' churn ;

: first-block ( -- addr ) 1 allocate throw dup free throw ;
: main ( -- )
   first-block  200 time-slice
   ['] a one restart  ['] b two restart  ['] c three restart
   one join two join three join cr . . .  first-block = . cr ;

\ output: whole whole whole whole whole whole whole whole whole
\ output: 0 0 0 -1
\ only: host 64-bit, s370 direct, e390 subroutine, qemu token
\ beyond gforth
