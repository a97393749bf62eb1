\ A number that equals a good address is told from one, wherever on the stacks it has been.
create target 100000 allot
: imitation ( -- n ) 0 begin 1024 + dup target > until ;
: pair ( -- n addr ) imitation target ;
: outcome ( xt -- ) catch . ;

: use ( x -- ) c@ drop ;
: choose ( x1 x2 flag -- x ) if swap then nip ;
: maybe ( x flag -- x true | false ) if true else drop false then ;
: deep ( x n -- x ) dup if 1- swap >r r> swap recurse else drop then ;
defer action
variable one  1 one !

:noname pair one @ choose use ; constant a1
:noname pair one @ 0= choose use ; constant a2
:noname pair swap >r one @ maybe 2drop r> use ; constant b1
:noname pair >r one @ maybe 2drop r> use ; constant b2
:noname pair ['] drop execute ['] c@ execute drop ; constant c1
:noname pair ['] nip is action action ['] use is action action ; constant c2
:noname pair one @ pick use 2drop ; constant d1
:noname pair swap one @ pick use 2drop ; constant d2
:noname pair one @ roll use drop ; constant e1
:noname pair one @ roll drop use ; constant e2
:noname pair {: n a :} one @ if n to a then a use ; constant f1
:noname pair {: n a :} one @ if a to n then n use ; constant f2
:noname imitation 4 bounds do i use loop ; constant g1
:noname target 4 bounds do i use loop ; constant g2
:noname imitation 5 deep use ; constant h1
:noname target 5 deep use ; constant h2
:noname imitation ?dup drop use ; constant i1
:noname target ?dup drop use ; constant i2
:noname imitation ['] noop catch drop 3 erase ; constant j1
:noname target ['] noop catch drop 3 erase imitation 0 erase ; constant j2

: both ( xt1 xt2 -- ) swap outcome outcome ;
: main ( -- )
   a1 a2 both b1 b2 both c1 c2 both d1 d2 both e1 e2 both cr
   f1 f2 both g1 g2 both h1 h2 both i1 i2 both j1 j2 both cr ;

\ options: --checked
\ output: -9 0 -9 0 -9 0 -9 0 -9 0
\ output: -9 0 -9 0 -9 0 -9 0 -9 0
\ beyond gforth: it has no types
