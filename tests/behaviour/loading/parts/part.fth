require counter.fth
: from-part ( -- ) ." part " ;
