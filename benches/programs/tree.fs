\ A binary search tree: CREATE DOES> fields, pointer chasing and recursive walks.
require common.fth

: member ( offset "name" -- offset' )  create dup , cell+  does> ( node -- addr )  @ + ;
0  member >key  member >count  member >left  member >right  constant /node

20000 constant #keys
create pool  #keys /node * allot
variable unused-node
variable root

: new-node ( key -- node )
   unused-node @  /node unused-node +!
   tuck >key !  0 over >count !  0 over >left !  0 over >right ! ;

: link-to ( key -- link )  \ the cell that points to the key's node, or that would
   >r root
   begin  dup @ while  dup @ >key @ r@ <> while
      @  dup >key @ r@ > if >left else >right then
   repeat then  r> drop ;

: insert ( key -- )
   dup link-to  dup @ 0= if  over new-node over !  then  nip  1 swap @ >count +! ;

: height ( node -- n )
   dup if  dup >left @ recurse  swap >right @ recurse  max 1+  then ;

: digest ( sum node -- sum' )
   ?dup if
      >r  r@ >left @ recurse  r@ >key @ r@ >count @ * mix  r> >right @ recurse
   then ;

: plant ( -- )  pool unused-node !  0 root !  #keys 0 do  random insert  loop ;
: main ( -- )  0  8 0 do  plant  root @ digest  root @ height mix  loop  . ;

\ output: 14525232
