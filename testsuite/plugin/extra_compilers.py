#!/usr/bin/env python3
"""A plugin built for one compiler, in another."""
from harness import BUILD, HALF, PLUGIN, fails_with, main, write


def test_the_wrong_compiler_says_how_to_rebuild():
    write("a.c", HALF)
    for compiler, plugin in [("gcc-11", PLUGIN), ("arm-none-eabi-gcc", PLUGIN),
                             ("aarch64-linux-gnu-gcc-12", PLUGIN),
                             ("gcc", f"-fplugin={BUILD}/riscv64-unknown-elf/gappa.so"),
                             ("gcc", f"-fplugin={BUILD}/aarch64-linux-gnu/gappa.so")]:
        fails_with("make TARGET_GCC=", compiler, plugin, "-c", "-DHIGH=1", "a.c")


main(globals())
