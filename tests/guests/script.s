# For System/370. Sends the run-channel records that follow it, from X'400'. The start of each answer goes
# back as a report. A record of kind X'FE' starts again; one of kind X'FF' ends in a wait at its second byte.
zero:   .long   MODE, start-zero
        .org    0x200
start:  la      %r5,0x400
next:   cli     0(%r5),0xFE
        be      start-zero
        bh      finish-zero
        mvc     record-zero(80),0(%r5)
        la      %r5,80(%r5)
        bal     %r14,punch-zero
        cli     record-zero,3
        be      answer-zero
        cli     record-zero,5
        bne     next-zero
answer: la      %r1,read-zero
        la      %r2,0xFC
        bal     %r14,io-zero
        sr      %r1,%r1
        ic      %r1,record+3-zero
        la      %r1,2(%r1)
        stc     %r1,record+1-zero
        mvi     record-zero,4
        bal     %r14,punch-zero
        b       next-zero
finish: mvc     wait+7-zero(1),1(%r5)
        lpsw    wait-zero

punch:  la      %r1,write-zero
        la      %r2,0xFD
io:     st      %r1,0x48                # the channel address word
        .insn   s,0x9c000000,0(%r2)     # START I/O
busy:   .insn   s,0x9d000000,0(%r2)     # TEST I/O
        bnz     busy-zero
        br      %r14

        .balign 8
wait:   .long   MODE+0x20000, 0
write:  .long   0x01000000+record-zero, 0x20000050
read:   .long   0x02000002+record-zero, 0x20000050
record: .fill   82
        .org    0x400
