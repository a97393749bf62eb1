# Sums the words from X'400' up to the address at X'10', and ends in a wait at the sum.
# The word at X'10' lies where an IPL puts a CCW, so it proves that low storage was loaded too.
# Only System/360 instructions are used.
zero:   .long   MODE, start-zero
        .org    0x200
start:  la      %r1,0x400
        la      %r4,4
        sr      %r2,%r2
        sr      %r3,%r3
next:   al      %r2,0(%r1)
        alr     %r3,%r2                 # the sum of sums depends on the order
        alr     %r1,%r4
        cl      %r1,0x10
        bl      next-zero
        n       %r3,mask-zero
        st      %r3,wait+4-zero
        lpsw    wait-zero
        .balign 8
wait:   .long   MODE+0x20000, 0
mask:   .long   0xFFFFFF
        .org    0x400
