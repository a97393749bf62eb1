SECTIONS {
    . = 0;
    .start : { *(.start) }
    /* Hercules is slower when code shares a page with what is written. */
    .text ALIGN(4096) : { *(.text*) *(.rodata*) *(.got*) }
    .data ALIGN(4096) : { *(.data*) }
    .bss : { *(.bss*) *(COMMON) }
    /DISCARD/ : { *(.eh_frame) *(.note*) *(.comment) }
}
