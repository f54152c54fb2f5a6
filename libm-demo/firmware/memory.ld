MEMORY {
  flash (rx) : ORIGIN = 0x08000000, LENGTH = 64K
  ram (rw) : ORIGIN = 0x20000000, LENGTH = 16K
}

ENTRY(reset)
coprocessor_access = 0xe000ed88;
device = 0x40000000;

SECTIONS {
  .text : {
    /* The vector table: the first stack pointer, then the reset handler in Thumb mode. */
    LONG(ORIGIN(ram) + LENGTH(ram))
    LONG(reset | 1)
    *(.text* .rodata*)
  } > flash
}
