/* Boots a C twin: calls bench() and ends in a disabled wait whose address is the result. */
        .section .start, "ax"
zero:   .long   0x00080000, 0x80000000 + (_start - zero)
        .org    0x68                    /* A program check ends in a wait that no result equals. */
        .long   0x000A0000, 0x8F000000
        .org    0x1D0
        .quad   0x0002000180000000, 0x0F000000
        .org    0x200
        .globl  _start
_start:
#ifdef __s390x__
        lhi     %r1, 1
        sr      %r2, %r2
        sigp    %r0, %r2, 0x12          /* Leave ESA/390 mode. */
        sam64
        lghi    %r15, 0
#endif
        lctl    %c0, %c0, control - zero
        l       %r15, stack - zero
        brasl   %r14, bench
        st      %r2, wait + 4 - zero
        lpsw    wait - zero

        .balign 8
wait:   .long   0x000A0000, 0
control:.long   0x00040000              /* gcc spills to all sixteen floating-point registers. */
stack:  .long   0x00F00000
        .section .note.GNU-stack, "", @progbits
