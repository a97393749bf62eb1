\ The base name space: Forth that serves the host and every target.
\ PRIVATE words are seen only by the files that come with xforth.

: include ( "name" -- ) parse-name included ;
: require ( "name" -- ) parse-name required ;

include compiler.fs
include core.fs
include double.fs
include data-space.fs
include exceptions.fs
include strings.fs
include console.fs
include numbers.fs
include heap.fs
include substitute.fs
include defining.fs
include search-order.fs
include tools.fs
include time.fs
include environment.fs
include tasks.fs
