#!/usr/bin/env python3
"""The `defer` option and `gappa-check --prove`: goals that rest on other units."""
import json
import os
import shutil
from pathlib import Path

from harness import BUILD, HALF, PLUGIN, fails_with, main, run, succeeds, write

DEFER = "-fplugin-arg-gappa-defer=later"
PROVE = [f"{BUILD}/gappa-check", "--prove", "later"]

USER = """extern const double weights[2];
double scale(double x);
#pragma gappa requires x in [1, 2] && i in [0, 1]
#pragma gappa ensures result in [1.5, 8]
double weighted(double x, int i) { return scale(x) * weights[i]; }
"""
TABLE = "const double weights[2] = {0.75, 2};\n"
SCALE = """__attribute__((noinline)) static double twice(double x) { return x + x; }
double scale(double x) { return twice(x); }
"""


def compile_unit(name, text, *flags):
    return succeeds("gcc", "-O2", PLUGIN, DEFER, *flags, "-c", write(name, text))


def build(user=USER, table=TABLE, scale=SCALE, flags=()):
    for name, text in [("user.c", user), ("table.c", table), ("scale.c", scale)]:
        assert compile_unit(name, text, *flags).stderr == ""


def refused(*texts, command=PROVE):
    done = run(*command)
    assert done.returncode == 1 and all(text in done.stderr for text in texts), done.stderr
    return done


def entry(name):
    return next(Path("later").glob(f"{name}-*"))


def test_calls_and_tables_are_followed():
    build()
    assert succeeds(*PROVE).stderr == ""
    fails_with("[gappa-unproved]", "gcc", "-O2", PLUGIN, "-c", "user.c", "-o", "alone.o")
    compile_unit("table.c", TABLE.replace("2}", "0x1.0000000000001p1}"))
    refused("user.c:4:9: error: 'result in [1.5, 8]' does not hold [gappa-false]")
    build(scale=SCALE.replace("x + x", "x * 0x1.fffffffffffffp0"))
    refused("[gappa-false]")


def test_cxx_goes_by_its_symbols():
    for factor, passes in [("2", True), ("2.1", False)]:
        compile_unit("user.cc", USER)
        compile_unit("rest.cc", f"extern {TABLE} float scale(float x) {{ return 2 * x; }}\n"
                     f"double scale(double x) {{ return {factor} * x; }}\n")
        assert (run(*PROVE).returncode == 0) == passes


def test_a_loop_is_followed_when_it_is_needed():
    loop = "double scale(double x) { double s = 0; for (int i = 0; i < 32; i++) s += x / 16; "
    build(scale=loop + "return s; }\n", user=USER.replace("[1.5, 8]", "[1.49, 8.01]"))
    succeeds(*PROVE)
    compile_unit("scale.c", loop.replace("32", "33") + "return s; }\n")
    refused("[gappa-false]")


def test_objects_are_unchanged():
    loop = "int t[4]; int sum(int n) { int s = 0; while (n--) s += t[n] / 3; return s; }\n"
    for name, text, plain in [("half.c", HALF.replace("HIGH", "1"), [PLUGIN]),
                              ("scale.c", SCALE + TABLE + loop, [])]:
        for flags in (["-g"], ["-O3", "-ffast-math"]):
            compile_unit(name, text, *flags, "-o", "deferred.o")
            succeeds("gcc", "-O2", *plain, *flags, "-c", name, "-o", "plain.o")
            assert Path("plain.o").read_bytes() == Path("deferred.o").read_bytes()


def test_the_diagnostics_are_the_compilers():
    def said(done):
        return [line for line in done.stderr.splitlines()
                if ": error: " in line or ": note: " in line]
    compile_unit("half.c", HALF.replace("HIGH", "0.9"))
    assert said(refused("    6 | #pragma")) == said(run("gcc", "-O2", PLUGIN, "-c", "half.c")) != []


def test_options_come_from_the_compilation_or_the_command():
    compile_unit("half.c", HALF.replace("HIGH", "0.9"), "-fplugin-arg-gappa-warn",
                 "-fplugin-arg-gappa-report=reports")
    os.mkdir("elsewhere")
    os.chdir("elsewhere")
    assert "warning:" in succeeds(PROVE[0], "--prove", "../later").stderr
    succeeds(PROVE[0], "--prove", "../later", "--report=here")
    for folder in ("here", "../reports"):
        assert json.loads(next(Path(folder).glob("*.json")).read_text())["source"] == "half.c"
    assert fails_with("--budget=0", *PROVE, "--budget=0").returncode == 2


def test_what_a_link_may_replace_is_not_followed():
    build(scale=SCALE.replace("double scale", "__attribute__((weak)) double scale"))
    refused("'scale' was not followed: its definition in 'scale.c' (scale.o) is weak")
    compile_unit("strong.c", SCALE)
    refused("is weak")
    os.remove("strong.o")
    entry("strong").unlink()
    build(table="__attribute__((weak)) " + TABLE)
    refused("[gappa-unproved]", "'weights' was not followed")
    build(table=TABLE.replace("const ", ""), user=USER.replace("const ", ""))
    refused("error: ")
    build(flags=["-fPIC"])
    refused("can be interposed")
    for flags in (["-fno-semantic-interposition"], ["-fvisibility=hidden"], ["-Dscale=__scale"]):
        build(flags=["-fPIC", *flags])
        succeeds(*PROVE)


def test_a_static_name_is_its_own_units():
    build(scale="static " + SCALE.splitlines()[1].replace("twice(x)", "x + x") + "void *p = scale;")
    refused("no unit in 'later' defines it")
    build(table=TABLE + "__attribute__((noipa)) static double twice(double x) { return 0; }\n"
          "double other(double x) { return twice(x); }\n")
    succeeds(*PROVE)


def test_the_two_sides_must_agree():
    build(scale=SCALE.replace("double scale(double", "double scale(float"))
    refused("has another prototype or calling convention")
    build()
    compile_unit("user.c", USER, "-frounding-math")
    refused("was compiled without '-frounding-math'")
    build()
    compile_unit("scale.c", SCALE, "-ffast-math")
    refused("flags that let GCC's last passes change values")
    compile_unit("scale.c", SCALE.replace("{ return twice", "{ if (x < 0) __builtin_unreachable(); "
                                          "return twice"))
    refused("'__builtin_unreachable ()'")


def test_flushing_reaches_the_callee():
    user = USER.replace("x in [1, 2]", "x in [LOW, 1]").replace("in [1.5, 8]", "> 0")
    user = user.replace("scale(x) * weights[i]", "scale(x)")
    least = "double scale(double x) { return x < 2 ? x : 2; }"
    flushes = "-fplugin-arg-gappa-ftz"
    build(user=user, scale=least, flags=["-DLOW=1b-1074"])
    succeeds(*PROVE)
    compile_unit("user.c", user, "-DLOW=1b-1074", flushes)
    refused("its caller may flush subnormals")
    build(user=user, scale=least, flags=["-DLOW=1b-1074", "-ffinite-math-only", flushes])
    refused("error: ")
    build(user=user, scale=least, flags=["-DLOW=1b-1022", flushes])
    succeeds(*PROVE)


def test_a_callees_stores_are_seen():
    user = """extern int count, alias; void bump(float *p);
#pragma gappa ensures result = CLAIM
int f(int *p) { count = 1; *p = 5; bump((float *)p); return READ; }
"""
    compile_unit("bump.c", "int count; long pad(long *q) { return *q; }\n"
                 "void bump(float *p) { *(int *)p = 7; count = 2; }\n")
    for read, claim, passes in [("count", 2, True), ("count", 1, False), ("*p", 5, False)]:
        compile_unit("user.c", user, f"-DREAD={read}", f"-DCLAIM={claim}")
        assert (run(*PROVE).returncode == 0) == passes
    for binding in ("", "weak, "):
        compile_unit("bump.c", "int count;"
                     f'extern int alias __attribute__(({binding}alias("count")));'
                     "void bump(float *p) { count = 2; }\n")
        compile_unit("user.c", user.replace("count = 1", "alias = 1").replace("*p = 5;", ""),
                     "-DREAD=alias", "-DCLAIM=1")
        refused("error: ")


def test_a_library_function_that_a_unit_defines_is_followed():
    compile_unit("user.c", """double floor(double);
#pragma gappa requires x in [2, 2.5]
#pragma gappa ensures result = 2
double f(double x) { return floor(x); }
""", "-fno-builtin")
    succeeds(*PROVE)
    compile_unit("floor.c", "double floor(double x) { return (long)x; }\n", "-fno-builtin")
    succeeds(*PROVE)
    compile_unit("floor.c", "double floor(double x) { return (long)(x + 0.5); }\n", "-fno-builtin")
    refused("[gappa-false]")


def test_a_callees_assumption_serves_no_caller():
    build(user=USER.replace("x in [1, 2] && ", "x in [1, 3] && "),
          scale="#pragma gappa requires x <= 2\n"
          + SCALE.splitlines()[1].replace("twice(x)", "x + x"))
    refused("user.c:4:9: error")


def test_exact_is_not_followed_through_folded_constants():
    user = USER.replace("result in [1.5, 8]", "result = exact(result)").replace(" * weights[i]", "")
    build(user=user, scale="double scale(double x) { double third = 1; return third / 3; }")
    refused("which 'exact' must see")


def test_stale_entries():
    build(table='#include "values.h"\n' if write("values.h", TABLE) else "")
    succeeds(*PROVE)
    os.utime("table.o", (0, 2**31))
    succeeds(*PROVE)
    write("values.h", TABLE.replace("2}", "3}"))
    refused("the entry of 'table.c' (table.o) is stale: 'values.h' has changed")
    build()
    succeeds(*PROVE)
    succeeds("gcc", "-O0", "-c", "scale.c")
    refused("'scale.c' (scale.o) is stale: 'scale.o' was not made by")
    compile_unit("scale.c", SCALE + "\n")
    os.utime("scale.o", (0, 2**31))
    refused("'scale.o' was not made by")
    build()
    os.remove("scale.o")
    refused("'scale.c' (scale.o) is stale: 'scale.o' is gone")


def test_what_configure_leaves_behind_is_no_error():
    build()
    compile_unit("conftest.c", "int main(void) { return 0; }\n")
    os.remove("conftest.c")
    succeeds(*PROVE)
    fails_with("[gappa-false]", "gcc", PLUGIN, DEFER, "-DHIGH=0.9", "-c", write("half.c", HALF),
               "-o", "/dev/null")


def test_missing_entries():
    os.mkdir("later")
    refused("no unit was compiled")
    build()
    succeeds(*PROVE, "user.o", "./table.o", "scale.o")
    succeeds("gcc", "-c", write("extra.c", ""))
    refused("extra.o: error: the entry of this object is missing", command=PROVE + ["extra.o"])
    entry("user").unlink()
    refused("the entry of 'user.c' is missing")
    os.remove("user.o")
    succeeds(*PROVE)


def test_duplicate_entries():
    build()
    compile_unit("tool.c", "int main(void) { return 0; }\n")
    compile_unit("other_tool.c", "int main(void) { return 1; }\n")
    succeeds(*PROVE)
    shutil.copy(entry("table"), "later/copy.unit")
    refused("duplicate", "'table.c'")
    os.remove("later/copy.unit")
    compile_unit("second.c", TABLE)
    refused("duplicate definitions of 'weights'", "'table.c'", "'second.c'")
    succeeds(*PROVE, "user.o", "second.o", "scale.o")


def test_damaged_entries():
    build()
    whole = entry("scale").read_bytes()
    for cut in range(0, len(whole), len(whole) // 12):
        for damaged in (whole[:cut], whole[:cut] + bytes([whole[cut] ^ 4]) + whole[cut + 1:]):
            entry("scale").write_bytes(damaged)
            refused("the entry of 'scale.c' is damaged")


def test_a_specified_function_must_be_defined():
    block = "#pragma gappa function {}\n#pragma gappa ensures x = 1 -> result = 2\n"
    block += "#pragma gappa end\n"
    build(flags=["-include", write("spec.h", block.format("scale"))])
    succeeds(*PROVE)
    build(flags=["-include", write("spec.h", block.format("rescale"))])
    refused("spec.h:1:9: error: no unit in 'later' defines 'rescale'")


def test_jobs_are_independent():
    build()
    compile_unit("half.c", HALF.replace("HIGH", "0.9"))
    compile_unit("whole.c", HALF.replace("HIGH", "0.8").replace("half", "whole"))
    jobs = succeeds(*PROVE, "--list-jobs").stdout.split()
    alone = [run(*PROVE, f"--job={job}") for job in jobs]
    assert [done.returncode for done in alone] == [1, 0, 1]
    assert refused(command=PROVE + ["--jobs=3"]).stderr == "".join(done.stderr for done in alone)
    refused("there is no job 'other'", command=PROVE + ["--job=other"])


def test_bad_uses_of_the_option():
    write("a.c", TABLE)
    fails_with("does not go with '-flto'", "gcc", PLUGIN, DEFER, "-flto", "-c", "a.c")
    fails_with("cannot write the entry of 'a.c'", "gcc", PLUGIN, f"{DEFER}/../a.c/x", "-c", "a.c")


main(globals())
