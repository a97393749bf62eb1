\ The target name space: what runs on the machine in place of the host's built-in words.
\ docs/code-words.md gives the registers and the macros.

1 cells 8 = constant (wide?)
(threading) 3 = constant (token?)
(io) 0= constant (sio?)
(console) 0= constant (typewriter?)
(console) 1 = constant (sclp?)
(console) 2 = constant (run-cards?)
(console) 3 = constant (run-sclp?)

include stacks.fs
include arithmetic.fs
include multiply.fs
include memory.fs
include control.fs
include fused.fs
include machine.fs

(typewriter?) (run-cards?) or [if] include channel.fs [else] include sclp.fs [then]
(typewriter?) [if] include typewriter.fs [else] include records.fs [then]

include clock.fs
(checked?) [if] include checked.fs [then]
include start.fs
include kernel.fs
