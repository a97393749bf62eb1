# For System/370. Reads records from the device at X'10' with command X'14' and writes each to the device
# at X'12' with command X'15', until one starts with a full stop or the input ends. Ends in a wait at the count.
zero:   .long   MODE, start-zero
        .org    0x200
start:  mvc     read-zero(1),0x14
        mvc     write-zero(1),0x15
        sr      %r6,%r6
next:   la      %r1,read-zero
        lh      %r2,0x10
        bal     %r14,io-zero
        tm      0x44,0x03               # unit check or unit exception
        bnz     finish-zero
        cli     record-zero,0x4B
        be      finish-zero
        la      %r1,140
        sh      %r1,0x46                # less the residual count
        sth     %r1,write+6-zero
        la      %r1,write-zero
        lh      %r2,0x12
        bal     %r14,io-zero
        la      %r6,1(%r6)
        b       next-zero
finish: st      %r6,wait+4-zero
        lpsw    wait-zero

io:     st      %r1,0x48                # the channel address word
        .insn   s,0x9c000000,0(%r2)     # START I/O
        bcr     7,%r14
busy:   .insn   s,0x9d000000,0(%r2)     # TEST I/O
        bc      2,busy-zero
        br      %r14

        .balign 8
wait:   .long   MODE+0x20000, 0
read:   .long   record-zero, 0x20000000+140
write:  .long   record-zero, 0x20000000
record: .fill   140
