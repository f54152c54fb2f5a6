#!/usr/bin/env python3
"""What differs from one compiler to another."""
from harness import BUILD, HALF, PLUGIN, fails_with, main, succeeds, write


def test_the_wrong_compiler_says_how_to_rebuild():
    write("a.c", HALF)
    for compiler, plugin in [("gcc-11", PLUGIN), ("arm-none-eabi-gcc", PLUGIN),
                             ("aarch64-linux-gnu-gcc-12", PLUGIN),
                             ("gcc", f"-fplugin={BUILD}/riscv64-unknown-elf/gappa.so"),
                             ("gcc", f"-fplugin={BUILD}/aarch64-linux-gnu/gappa.so")]:
        fails_with("make TARGET_GCC=", compiler, plugin, "-c", "-DHIGH=1", "a.c")


def test_a_pragma_never_takes_the_place_of_a_body():
    source = "int f(int n) { if (n > 0) OPEN\n#pragma gappa prove n >= 1\nCLOSE\nreturn 0; }\n"
    triple = succeeds("gcc-11", "-dumpmachine").stdout.strip()
    old = ["gcc-11", f"-fplugin={BUILD}/{triple}/gappa.so"]
    write("braces.c", source.replace("OPEN", "{").replace("CLOSE", "}"))
    write("bare.c", source.replace("OPEN", "").replace("CLOSE", "return 1;")
          + "int main(void) { return f(0); }\n")
    succeeds(*old, "-c", "braces.c")
    fails_with("put braces", *old, "-c", "bare.c")
    succeeds("gcc", PLUGIN, "bare.c")
    succeeds("./a.out")


main(globals())
