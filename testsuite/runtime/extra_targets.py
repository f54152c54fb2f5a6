#!/usr/bin/env python3
"""The twins on other compilers and processors. The bare-metal images link no C library."""
from running import BUILD, OPTION, PLUGIN, main, run, run_twins, succeeds, write

ARM = ["arm-none-eabi-gcc", f"-fplugin={BUILD}/arm-none-eabi/gappa.so"]
BARE = "-ffreestanding -nostdlib -static"


def start(exit_call):
    return ("int calls(void);\nvoid _start(void) { long status = calls(); "
            f'__asm__ volatile("{exit_call}" :: "r"(status)); }}\n')


ARM_START = start("mov r0, %0; movs r7, #1; svc 0")


def test_cortex_m4f():
    run_twins(ARM, f"-Os -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 {BARE}",
              ARM_START, ["qemu-arm", "-cpu", "max"], ["-lgcc"])


def test_cortex_m0_with_link_time_optimisation():
    run_twins(ARM, f"-O2 -flto -mcpu=cortex-m0 -mthumb -masm-syntax-unified {BARE}", ARM_START,
              ["qemu-arm", "-cpu", "max"], ["-lgcc"])


def test_big_endian_aarch64():
    run_twins(["aarch64-linux-gnu-gcc-12", f"-fplugin={BUILD}/aarch64-linux-gnu/gappa.so"],
              f"-O2 -mbig-endian {BARE}", start("mov x0, %0; mov x8, 93; svc 0"),
              ["qemu-aarch64_be"])


def test_risc_v():
    run_twins(["riscv64-unknown-elf-gcc", f"-fplugin={BUILD}/riscv64-unknown-elf/gappa.so"],
              f"-O1 -march=rv32imac -mabi=ilp32 -mno-relax {BARE}",
              start("mv a0, %0; li a7, 93; ecall"), ["qemu-riscv32"], ["-lgcc"])


def test_the_x87():
    run_twins(["gcc", PLUGIN], "-O3 -mfpmath=387")


def test_gcc_11():
    triple = succeeds("gcc-11", "-dumpmachine").stdout.strip()
    run_twins(["gcc-11", f"-fplugin={BUILD}/{triple}/gappa.so"], "-O2 -g")


def test_firmware_prints_through_its_own_write_and_traps():
    write("a.c", """int _write(int file, const char *text, int length)
{
  register long r0 __asm__("r0") = file, r1 __asm__("r1") = (long)text, r2 __asm__("r2") = length;
  __asm__ volatile("movs r7, #4; svc 0" : "+r"(r0) : "r"(r1), "r"(r2) : "r7", "memory", "cc");
  return r0;
}
volatile unsigned converter = 4096;
int calls(void)
{
  unsigned code = converter;
#pragma gappa assume code <= 4095
  return code;
}
""" + ARM_START)
    succeeds(*ARM, OPTION, "-Os", "-mcpu=cortex-m4", "-mthumb", "-nostdlib", "a.c")
    done = run("sh", "-c", "ulimit -c 0; qemu-arm -cpu max ./a.out")
    assert done.returncode and "a.c:11: 'assume code <= 4095' does not hold" in done.stderr


main(globals())
