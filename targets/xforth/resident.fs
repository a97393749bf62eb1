\ A Forth system on the target: QUIT gives a prompt, with the program's words in the dictionary.
\
\ The host's built-in words get twins here. All the Forth that is made of them, the base name
\ space and the program's own defining and compiling words alike, then runs on the target as it is.

include resident/inner.fs
include resident/names.fs
include resident/parsing.fs
include resident/compiler.fs
include resident/control.fs
include resident/locals.fs
include resident/defining.fs
include resident/strings.fs
include resident/interpreter.fs
include resident/see.fs
