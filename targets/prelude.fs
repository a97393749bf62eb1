\ The target name space: what runs on the machine in place of the host's built-in words.
\ docs/code-words.md gives the registers and the macros. The flags that choose between versions,
\ such as (WIDE?), are made from the options in src/host/startup.rs.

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
