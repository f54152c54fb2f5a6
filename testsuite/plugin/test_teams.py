#!/usr/bin/env python3
"""A project that mixes C and C++, and in which some compilers have no plugin."""
import re
import shutil
from pathlib import Path

from harness import PLUGIN, fails_with, main, run, succeeds, write

PROJECT = Path(__file__).resolve().parents[2]
STRICT = ["-O2", "-Wall", "-Wextra", "-Werror", "-c", f"-I{PROJECT}/specs"]

ANNOTATED = r"""
#include <float.h>
#include <pragma.h>
#define TOP 2

GAPPA("requires x in [1, TOP] /\ |unread| <= DBL_MAX")
GAPPA("ensures |result -/ x / 3| <= BOUND /\ result <= 0.67 /\ result >= 0.33 /\ result <= x")
double third(double x, double unread)
{
  (void)unread;
  GAPPA(prove x in [1, TOP] /\ x * FLT_EPSILON <= 1b-22)
  return x / 3;
}
"""

ONLY_NAMED = """
#pragma gappa requires limit <= 2
#pragma gappa ensures result <= 4
T half(T x, T limit)
{
  {
    T before = x, assigned;
    assigned = x;
#pragma gappa assume before in [1, 2] /\\ assigned = before
  }
  return x / 2;
}
"""

INLINE = """
#pragma gappa requires x in [1, 2]
#pragma gappa ensures result = x
inline __attribute__((noinline)) double same(double x) { return x + SHIFT; }
inline __attribute__((noinline)) double plain(double x) { return x + SHIFT; }
"""


def test_the_macro_is_a_pragma_under_the_plugin_alone():
    for compiler in ("gcc", "g++"):
        source = write("a.c", ANNOTATED)
        succeeds(compiler, *STRICT, source)
        succeeds(compiler, *STRICT, PLUGIN, "-DBOUND=1b-53", source)
        fails_with("[gappa-false]", compiler, *STRICT, PLUGIN, "-DBOUND=1b-55", source)


def test_other_tools_leave_the_macro_alone():
    source = write("a.c", ANNOTATED.replace("  GAPPA(prove", "  // GAPPA(prove"))
    if shutil.which("clang"):
        succeeds("clang", *STRICT, source)
    if shutil.which("clang-format"):
        succeeds("clang-format", "-i", "--style=LLVM", source)
    succeeds("gcc", *STRICT, PLUGIN, "-DBOUND=1b-53", source)
    fails_with("[gappa-false]", "gcc", *STRICT, PLUGIN, "-DBOUND=1b-55", source)


def test_the_plugin_announces_its_version():
    version = re.search(r"VERSION := (\d+)\.(\d+)\.(\d+)", (PROJECT / "Makefile").read_text())
    number = int("%d%02d%02d" % tuple(map(int, version.groups())))
    for compiler in ("gcc", "g++"):
        expanded = succeeds(compiler, PLUGIN, "-E", "-P", write("a.c", "__GAPPA__\n"))
        assert expanded.stdout.split() == [str(number)]


def test_a_variable_that_only_a_pragma_reads_is_used():
    succeeds("gcc", *STRICT, PLUGIN, "-DT=float", write("a.c", ONLY_NAMED))
    succeeds("g++", *STRICT, PLUGIN, "-DT=float", "a.c")
    template = ONLY_NAMED.replace("T half", "template <typename T> T half")
    succeeds("g++", *STRICT, PLUGIN, write("a.cc", template + "template float half(float, float);"))


def test_preprocessed_cxx_has_the_same_verdict():
    source = write("a.cc", ONLY_NAMED.replace("<= 4", "<= 1b-1"))
    fails_with("[gappa-false]", "g++", *STRICT, PLUGIN, "-DT=float", "-save-temps", source)


def test_a_cxx_unit_with_no_pragma_is_byte_identical():
    source = write("a.cc", '#include <vector>\n_Pragma("GCC diagnostic push")\n'
                           "int count(int n) { return std::vector<double>(n).size(); }\n")
    succeeds("g++", "-O2", "-g3", "-c", source, "-o", "plain.o")
    succeeds("g++", "-O2", "-g3", "-c", PLUGIN, source, "-o", "with.o")
    assert Path("plain.o").read_bytes() == Path("with.o").read_bytes()


def test_the_checked_copy_of_an_inline_function_is_the_one_that_runs():
    other = write("other.cc", INLINE + "double use(double x) { return same(x) + plain(x); }\n")
    own = write("own.cc", INLINE + """
#pragma gappa requires x in [1, 2]
#pragma gappa ensures result = 2 * x
__attribute__((noipa)) double sum(double x) { return same(x) + plain(x); }
int main() { return sum(1) != 2; }
""")
    succeeds("g++", "-c", "-DSHIFT=1", other)
    for level in ("-O0", "-O2"):
        succeeds("g++", level, PLUGIN, "-DSHIFT=0", "other.o", own, "-o", "program")
        assert run("./program").returncode == 0


def test_a_copy_that_the_link_may_replace_is_not_followed():
    source = """
template <typename T> __attribute__((noinline)) T same(T x) { return x; }
INSTANCE
#pragma gappa requires x in [1, 2]
#pragma gappa ensures result = x
double use(double x) { return same(x); }
"""
    succeeds("g++", "-c", PLUGIN, "-DINSTANCE=", write("a.cc", source))
    fails_with("[gappa-unproved]", "g++", "-c", PLUGIN, "-DINSTANCE=template double same(double);",
               "a.cc")


main(globals())
