\ 3,000 words: more than one page of tokens, with words that are used once and words that are used often.

3000 constant #words
create words-made #words cells allot
: word-made ( u -- xt ) cells words-made + @ ;

: make ( u -- )
   >r :noname r@ postpone literal postpone xor postpone 2*
   $FFFFF postpone literal postpone and postpone ; r> cells words-made + ! ;
:noname #words 0 do i make loop ; execute

: calls ( n -- ) 0 do i word-made compile, loop ; immediate
: all ( n -- n' ) [ #words ] calls ;
: some ( n -- n' ) [ 700 ] calls [ 700 ] calls ;

: main  1 all dup . some . cr ;

\ output: 918334 57910
