#!/usr/bin/env python3
"""The order of a sum across lanes is the target's, so it is held against real executables."""
from harness import BUILD, PLUGIN, main, run, succeeds, write

# The sum tells the orders apart: each 1 is lost if it meets a large term before they cancel.
PROGRAM = """
#pragma gappa requires v[0] = 1b30 && v[1] = 1 && v[2] = -1b30 && v[3] = 1
#pragma gappa requires v[4] = 0 && v[5] = 1b28 && v[6] = 4 && v[7] = -1b28
#pragma gappa ensures result = SUM
__attribute__((noipa)) float sum(const float *v)
{
  float total = 0;
  for (int i = 0; i < COUNT; i++)
    total += v[i];
  return total;
}
int main(void) { return sum((float[]){0x1p30f, 1, -0x1p30f, 1, 0, 0x1p28f, 4, -0x1p28f}); }
"""


def check(compiler, plugin, runner):
    write("a.c", PROGRAM)
    for count in 4, 8:
        command = [*compiler, "-Ofast", "-fno-vect-cost-model", f"-DCOUNT={count}", "a.c"]
        succeeds(*command)
        observed = run(*runner, "./a.out").returncode
        succeeds(*command, plugin, f"-DSUM={observed}")
        assert run(*runner, "./a.out").returncode == observed
        assert run(*command, plugin, f"-DSUM={observed + 1}").returncode != 0


def test_the_host():
    check(["gcc"], PLUGIN, [])
    check(["gcc", "-march=native"], PLUGIN, [])


def test_aarch64():
    check(["aarch64-linux-gnu-gcc-12", "-static"], f"-fplugin={BUILD}/aarch64-linux-gnu/gappa.so",
          ["qemu-aarch64"])


main(globals())
