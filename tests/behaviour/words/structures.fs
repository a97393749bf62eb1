begin-structure point  field: p.x  field: p.y  end-structure
begin-structure label  cfield: l.mark  field: l.size  point +field l.at  end-structure
create title label allot  7 title l.at p.y !

struct  char% field tag  cell% 2* field pair  end-struct node%
node% %allot constant node

: main ( -- )
   point cell / . label cell / . 0 l.size cell / . title l.at p.y ? cr
   node% %size cell / . 3 node pair ! node pair ? 0 tag . cr ;

\ output: 2 4 1 7
\ output: 3 3 0
