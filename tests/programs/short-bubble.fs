\ A list that is nearly in order, so that the sort ends after a few passes.
require bubble.fs
: item ( n -- addr )  cells list + ;
: main ( -- )
   initiate-seed  elements 0 do  elements i -  random 7 and +  i item !  loop
   bubble-with-flag verify-list
   0  elements 0 do  31 *  i item @ +  $FFFFFF and  loop . ;
