#!/usr/bin/env python3
"""What the plugin does, and does not do, to the generated code."""
import re
from pathlib import Path

from harness import PLUGIN, main, succeeds, write

KERNELS = """
#pragma gappa requires x in [0, 1]
#pragma gappa ensures result in [1, 3]
double polynomial(double x) { return 1 + x * (1 + x * (0.5 + x * 0.125)); }

#pragma gappa ensures result in [0, 1]
float clamp(float x) { return x > 0 ? (x < 1 ? x : 1) : 0; }

#pragma gappa requires a in [1, 2] /\\ b in [1, 2]
#pragma gappa ensures *high in [2, 4] /\\ |*low| <= 4
void sum(double a, double b, double *restrict high, double *restrict low)
{
  *high = a + b;
  *low = b - (*high - a);
}

void pair(double *restrict out, double x, double y)
{
#pragma gappa assume x in [0, 1] /\\ y in [0, 1]
  out[0] = x * x + 1;
  out[1] = y * y + 1;
#pragma gappa prove out[0] in [1, 2] /\\ out[1] in [1, 2]
}

#pragma gappa requires v[0] in [0, 1] /\\ v[1] in [0, 1] /\\ v[2] in [0, 1] /\\ v[3] in [0, 1]
#pragma gappa ensures out[0] in [1, 2] /\\ out[3] in [1, 2]
void four(float *restrict out, const float *restrict v)
{
  for (int i = 0; i < 4; i++)
    out[i] = v[i] * v[i] + 1;
}

static const double weights[5] = {1, 0.5, 0.25, 0.125, 0.0625};
#pragma gappa requires x in [0, 1]
#pragma gappa ensures result in [1, 2]
double series(double x)
{
  double p = 0;
  for (int i = 4; i >= 0; i--)
    p = p * x + weights[i];
  return p;
}

#pragma gappa requires x in [1, 4]
#pragma gappa ensures result in [0, 9]
double pieces(double x) { return x < 2 ? x * x : x < 3 ? x * 3 : x + 1; }
"""
ON_X86 = succeeds("gcc", "-dumpmachine").stdout.startswith("x86_64")
FLAGS = ["-O0", "-O1", "-O2", "-O3", "-Os"] + ["-O2 -mfma", "-O3 -mavx2 -mfma"] * ON_X86


def float_instructions(*command):
    assembly = succeeds(*command, "-S", "-o", "-").stdout
    names = re.findall(r"^\t(v?(?:add|sub|mul|div|sqrt|min|max|f|u?comi|cvt)\w*[sp][sd]|f\w+)\t",
                       assembly, re.MULTILINE)
    assert names
    # The three forms of an FMA differ only in which register they overwrite.
    return sorted(re.sub(r"132|213|231", "", name) for name in names)


def test_a_unit_with_no_pragma_is_byte_identical():
    write("a.c", re.sub("#pragma.*", "", KERNELS))
    for flags in ["-O0 -g", "-O2", "-O3 -g -ffast-math", "-O2 -frecord-gcc-switches",
                  "-O2 -flto -frandom-seed=1"]:
        objects = []
        for plugin in [], [PLUGIN, "-fplugin-arg-gappa-verbose"]:
            succeeds("gcc", *plugin, *flags.split(), "-c", "a.c")
            objects.append(Path("a.o").read_bytes())
        assert objects[0] == objects[1], flags


def test_naming_inputs_and_outputs_keeps_the_instructions():
    write("a.c", KERNELS)
    for flags in FLAGS:
        plain = float_instructions("gcc", *flags.split(), "a.c")
        checked = float_instructions("gcc", PLUGIN, *flags.split(), "a.c")
        assert plain == checked, (flags, plain, checked)


def test_a_pure_function_stays_pure():
    write("a.c", """
#pragma gappa requires x in [0, 1]
#pragma gappa ensures result in [0, 1]
__attribute__((noinline)) static double square(double x) { return x * x; }
double twice(double x) { square(x / 2); return square(x) + square(x); }
""")
    assembly = succeeds("gcc", PLUGIN, "-O2", "-S", "-o", "-", "a.c").stdout
    assert len(re.findall(r"\t(?:call|bl)\tsquare", assembly)) == 1, assembly


def test_rtl_passes_keep_the_checked_value():
    # The barrier ends with GIMPLE, and RTL's simplifier would merge the two constants.
    write("a.c", """
#pragma gappa requires x in [1, 2]
#pragma gappa ensures @FIX(result, 0)
__attribute__((noipa)) double nearest(double x)
{
  return __builtin_assoc_barrier(x + 0x1.8p52) - 0x1.8p52;
}
int main(void) { return nearest(1.25) != 1; }
""")
    succeeds("gcc", PLUGIN, "-O2", "-ffast-math", "a.c")
    succeeds("./a.out")


def test_a_forgotten_assumption_does_not_reach_the_expander():
    write("a.c", """
#pragma gappa ensures |result| <= 1b30
__attribute__((noipa)) int third(int n)
{
  if (n < 0)
    __builtin_unreachable();
  return n / 3;
}
int main(void) { return third(-3) != -1; }
""")
    succeeds("gcc", PLUGIN, "-O2", "a.c")
    succeeds("./a.out")


main(globals())
