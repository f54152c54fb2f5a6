#!/usr/bin/env python3
"""Notes that are true, and that lead somewhere."""
import re
from fractions import Fraction

from harness import expect, function, gappa_check, gcc, main, reports


def fails(signature, *lines, flags=()):
    return gcc(function(signature, *lines), "budget=1000000", *flags)


def is_x86():
    return "x86" in gcc("", "-dumpmachine").stdout


def test_the_part_that_is_open_is_named():
    claim = "sin(y) * sin(y) + cos(y) * cos(y) <= 1 + 1b-200"
    done = fails("double f(double x)", "assume x in [0, 2]", "double y = x * x;",
                 f"prove (x = 0 -> {claim}) /\\ (x >= 1 -> {claim})", "return y;")
    said = expect(done, 1, "the part that is open is '", "1 -> sin(y)", "best bound proved")
    assert Fraction(re.search(r"best bound proved: .* is at most (\S+)", said)[1]) > 1


def test_an_absurd_bound_is_not_given():
    done = fails("double f(double x)", "assume x in [1b-900, 1]", "double y = x;",
                 "prove |sin(1 + y) * sin(1 + y) + cos(1 + y) * cos(1 + y) - 1| <= ulp<ieee_64>(x)",
                 "return y;")
    assert "e+" not in expect(done, 1, "no useful bound was found for the error")


def test_a_truncation_is_not_an_approximation():
    split = ["union { double d; unsigned long long u; } v = {x};", "v.u &= ~0xfffffffull;",
             "double y = v.d * v.d;", "prove |y - x * x| <= 1b-40"]
    for lines in [split, ["double y = (int)(8 * x) * 0.125;", "prove |y - x| <= 0.01"]]:
        done = fails("double f(double x)", "assume x in [1, 2]", *lines, "return y;")
        assert "approximation" not in expect(done, 1, "100% of that error is from a truncation")


def test_an_underflow_is_not_an_approximation():
    for value, claim in [("s / x", "x"), ("s * 0x1p100f * (s * 0x1p100f)", "x*x*x*x * 1b200")]:
        done = fails("float f(float x)", "assume x in [1b-90, 1b-80]", "float s = x * x;",
                     f"float y = {value};", f"prove |y -/ {claim}| <= 1b-20", "return y;")
        assert "approximation" not in expect(done, 1, "unit.c:4:", "underflow in the product 's'")


def test_a_fusion_that_changes_nothing_is_not_named():
    for hypothesis, claim in [("[1, 2]", "y <= 4"), ("[1, 1e200]", "y >= 1"),
                              ("[1, 2]", "sin(y) * sin(y) + cos(y) * cos(y) <= 1 + 1b-200")]:
        done = fails("double f(double x)", f"assume x in {hypothesis}", "double y = x * x + 1;",
                     f"prove {claim}", "return y;", flags=["-mfma"] if is_x86() else [])
        assert "GCC fused" not in expect(done, 1)


def test_the_flag_that_removes_a_two_sum_is_named():
    done = fails("double f(double a, double b, double *low)", "assume a in [1, 2] /\\ b in [0, 1]",
                 "double s = a + b, v = s - a, e = (a - (s - v)) + (b - v);", "*low = e;",
                 "prove s + e = a + b", "return s;", flags=["-ffast-math"])
    expect(done, 1, "[gappa-false]", "unsafe-math-optimizations' stops that")


def test_a_strict_bound_reads_as_one():
    for claim, phrase in [("y > 0", "'y' is 0, but must be more than 0"),
                          ("y < 1", "'y' is 1, but must be less than 1")]:
        expect(fails("double f(double x)", "assume x in [0, 1]", "double y = x * x;",
                     f"prove {claim}", "return y;"), 1, phrase)


def test_a_near_miss_can_be_seen():
    for claim, phrase in [("x <= 0.99999999999", "is 1, but must be at most 0.99999999999"),
                          ("x <= 1 - 1b-200", "it misses by 2^-200")]:
        expect(fails("double f(double x)", "assume x in [0, 1]", f"prove {claim}", "return x;"), 1,
               phrase)


def test_a_nan_has_no_magnitude():
    for claim in ["|y| <= 5", "y in [0, 5]", "y >= 0"]:
        done = fails("float f(float y)", f"prove {claim}", "return y;", flags=["report=reports"])
        said = expect(done, 1, "[gappa-false]") + gappa_check("--summary", "reports").stdout
        assert "e+38" not in said and "best bound" not in said, said
    expect(fails("float f(float y)", "prove |y| <= 5", "return y;"), 1, "give 'y' a range")


def test_both_sides_of_a_comparison_are_shown():
    done = fails("double f(double a, double b)", "assume a in [-2, 2] /\\ b in [1, 3]",
                 "prove |a| <= b", "return a + b;")
    said = expect(done, 1, "'|a|' is 2, but must be at most 'b', which is 1",
                  "'|a| - b' is at most")
    assert "approximation" not in said


def test_a_loop_has_no_invented_variable():
    done = fails("int f(int n)", "int s = 0;", "for (int i = 0; i < n; i++) {", "prove i <= 100000",
                 "s ^= i;", "}", "return s;")
    assert "iterations =" not in expect(done, 1, ", i = ")


def test_a_value_has_the_name_that_the_pragma_gives_it():
    done = fails("float f(float y1, float y2)", "assume y1 in [-1, 1] /\\ y2 in [-1, 1]",
                 "float y = y1 / 2 + y2 / 4;", "y2 = y1;", "y1 = y;",
                 "prove |y1| <= 1 /\\ 2 * y2 <= 1", "return y1 + y2;", flags=["report=reports"])
    expect(done, 1, "the part that fails is '2 * y2 <= 1'", "y1 = 0x1p+0 on entry", "'2 * y2' is 2")
    assert [claim["text"] for claim in reports()[0]["goals"][0]["claims"]] == ["'|y1|'", "'2 * y2'"]


def test_an_element_has_its_index():
    done = fails("int f(const volatile unsigned short *adc)", "int s = 0;",
                 "for (int i = 0; i < 3; i++) s += adc[i];", "prove s <= 100000", "return s;")
    assert "#" not in expect(done, 1, "adc[1] = ")


def test_a_function_that_is_too_large_has_a_place():
    loops = [f"for (int i = 0; i < 1000; i++) x = x * x + {k};" for k in range(200)]
    source = function("unsigned f(unsigned x)", *loops, "prove x >= 0", "return x;")
    said = expect(gcc(source, "-O0", "budget=1000"), 1, "unit.c:203:9: error:", "[gappa-budget]")
    assert int(re.search(r"unit.c:(\d+):\d+: note: it ran out here", said)[1]) < 203, said


def test_a_negative_zero_is_shown():
    expect(fails("double f(double x)", "assume x = 0", "prove not signbit(x)", "return x;"), 1,
           "for x = -0x0p+0")


def test_template_instances_are_told_apart():
    source = function("template <typename T> T f(T x)", "assume x in [1, 2]", "T y = x * x;",
                      "prove |y - x * x| <= 1b-40", "return y;")
    source += "template float f(float);\ntemplate double f(double);\n"
    said = expect(gcc(source, "report=reports", name="unit.cc"), 1, "does not hold in 'f<float>")
    assert said.count("error:") == 1
    summary = gappa_check("--summary", "reports").stdout
    assert re.search("false .*f<float>", summary) and re.search("proved .*f<double>", summary)


def test_the_flag_that_overflows_a_constant_is_named():
    done = fails("double f(double x)", "assume x in [1, 2]", "double y = x * 1e300;",
                 "prove y >= 0", "return y;", flags=["-fsingle-precision-constant", "-w"])
    expect(done, 1, "single-precision-constant")


def test_an_unknown_that_cannot_matter_raises_no_doubt():
    done = fails("unsigned long long f(double x)", "assume x in [0, 1]",
                 "union { double d; unsigned long long u; } v = {x - x * x};",
                 "unsigned long long rest = v.u << 1;", "prove rest > 0", "return rest;")
    expect(done, 1, "[gappa-false]")


main(globals())
