SECTIONS {
    . = 0;
    .start : { *(.start) }
    /* QEMU is many times slower when code shares a page with what is written. */
    .text ALIGN(4096) : { *(.text*) *(.rodata*) *(.got*) }
    .data ALIGN(4096) : { *(.data*) }
    .bss ALIGN(4096) : { *(.bss*) *(COMMON) }
    /DISCARD/ : { *(.eh_frame) *(.note*) *(.comment) }
}
