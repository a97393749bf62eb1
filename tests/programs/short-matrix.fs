\ The diagonal of the product.
require matrix.fs
: element ( n -- n' )  dup row-byte-size * ima +  swap cells imb +  innerproduct ;
: main ( -- )
   initiate-seed  ima initiate-matrix  imb initiate-matrix
   row-size 0 do  i element .  loop ;
