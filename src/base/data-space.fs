\ Data space, which can grow on the target as well as while loading.

: here ( -- addr ) dp @ ;
: unused ( -- u ) (data-end) here - ;
: allot ( n -- ) dup unused > -8 and throw dp +! ;
: ?allot ( n -- addr ) here swap allot ;
: align ( -- ) here aligned dp ! ;
synonym maxalign align
: , ( x -- ) cell ?allot ! ;
: c, ( char -- ) 1 ?allot c! ;
: 2, ( x1 x2 -- ) 2 cells ?allot 2! ;
: w, ( x -- ) 2 ?allot w! ;
: l, ( x -- ) 4 ?allot l! ;

1024 scratch pad
