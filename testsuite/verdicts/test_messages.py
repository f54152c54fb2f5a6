#!/usr/bin/env python3
"""What a failure tells its reader."""
import math
import re
import struct

from harness import CUBIC, expect, function, gcc, main, reports


def single(value):
    return struct.unpack("f", struct.pack("f", value))[0]


def test_a_counterexample_has_the_error_that_is_printed():
    said = expect(gcc(CUBIC, "-DBOUND=5e-7"), 1,
                  "unit.c:6:9: error: '|y - exp(x)| <= 5e-7' does not hold [gappa-false]",
                  "but must be at most 5e-07", "best bound proved",
                  "is from the approximation error", "unit.c:5:", "rounding the sum 'y'")
    x, error = re.search(r"for x = (\S+), '.*' is (\S+)", said).groups()
    x = float.fromhex(x)
    q = single(0.5 + single(x * float.fromhex("0x1.555556p-3")))
    y = single(1 + single(x + single(single(x * x) * q)))
    assert abs(x) <= 1 / 16 and math.isclose(abs(y - math.exp(x)), float(error), rel_tol=1e-3)


def test_success_is_silent_unless_asked():
    assert expect(gcc(CUBIC, "-DBOUND=1e-5"), 0) == ""
    expect(gcc(CUBIC, "-DBOUND=1e-5", "verbose"), 0, "note: proved", "is at most 7.",
           "where at most 1e-05", "steps]")
    expect(gcc(CUBIC.replace("<= BOUND", "in ?")), 0, "note: '|y - exp(x)|' is in [0, 7.")


def test_the_budget_says_how_to_raise_it():
    expect(gcc(CUBIC, "-DBOUND=8e-7", "budget=50"), 1, "budget of 50 steps", "[gappa-budget]",
           "-fplugin-arg-gappa-budget=500")


def test_side_goals_point_at_the_operation():
    for kind, hypothesis, expression, phrase in [
            ("float", "x in [1, 1e20]", "x * x", "the product 'y' overflows: its value is"),
            ("double", "x in [-1, 1]", "1 / (x - 0.25)", "x = 0x1p-2 the quotient 'y' divides by"),
            ("int", "x in [0, 46341]", "x * x", "x = 46341 the product 'y' overflows its signed"),
            ("int", "x in [0, 32]", "(1u << x) / 2", "x = 32 this shift has a count out of")]:
        source = function(f"{kind} f({kind} x)", f"assume {hypothesis}",
                          f"{kind} y = {expression};", "prove y in ?", "return y;")
        expect(gcc(source), 1, "unit.c:5:9: error:", "[gappa-false]", "unit.c:4:", phrase)


def test_an_input_without_a_range_may_be_a_nan():
    source = function("double f(double x)", "double y = x * 0.5;", "prove |y| <= |x|", "return y;")
    assert re.search("for x = -?(NaN|INFINITY)", expect(gcc(source), 1, "[gappa-false]"))


def test_the_failing_part_of_a_conjunction_is_named():
    source = function("double f(double x)", "assume x in [1, 2]", "double y = x * x;",
                      "prove y >= 1 /\\ y <= 3.5", "return y;")
    expect(gcc(source), 1, "the part that fails is 'y <= 3.5'", "for x = 0x1p+1, 'y' is 4")


def test_a_failed_lemma_gives_one_error():
    source = function("double f(double x)", "assume x in [1, 2]", "double y = x * x;",
                      "prove y <= 3", "double z = y + 1;", "prove z <= 4", "return z;")
    assert expect(gcc(source, "report=reports"), 1).count("error:") == 1
    assert [goal["status"] for goal in reports()[0]["goals"]] == ["false", "conditional"]
    expect(gcc(source, "warn", "verbose"), 0, "if the failed goal of line 5 is granted", "warning:")


def test_a_failed_side_goal_gives_one_error():
    source = function("double f(double x, double unused)", "assume x in [-1, 1] /\\ unused > 0",
                      "double y = __builtin_sqrt(x);", "prove y in ?", "prove y * y in ?",
                      "return y;")
    said = expect(gcc(source, "-fno-math-errno"), 1, "'y in ?' has no answer", "negative number")
    assert said.count("error:") == 1 and "unused" not in said


def test_a_rounding_made_on_two_paths_is_blamed_on_the_right_one():
    source = function("double f(double x, int n)", "assume x in [1, 2]", "if (n) return x * x + 1;",
                      "double y = x * x;", "prove y = x * x", "return y;")
    expect(gcc(source, "-O0"), 1, "unit.c:5:8: note: 100% of that error")


def test_an_inlined_copy_names_its_caller():
    source = (function("static inline double half(double x)", "double y = x / 2;", "prove y <= 1",
                       "return y;")
              + function("double good(double x)", "assume x in [0, 2]", "return half(x);")
              + function("double bad(double x)", "assume x in [0, 3]", "return half(x);")
              + function("double worse(double x)", "assume x in [0, 4]", "return half(x);"))
    said = expect(gcc(source), 1, "where 'half' is inlined into")
    assert said.count("error:") == 1
    assert "'bad'" in said and "'worse'" in said and "good" not in said


def test_a_requirement_fails_at_the_call():
    source = ("#pragma gappa requires x >= 0\ndouble root(double x);\n"
              + function("double f(double x)", "assume x in [0, 1]", "return root(x - 0.5);"))
    expect(gcc(source), 1, "unit.c:6:",
           "the requirement 'x >= 0' of 'root' does not hold at this call",
           "unit.c:1:9: note: it is required here")


def test_an_unknown_result_is_no_counterexample():
    source = "int sensor(void);\n" + function("int f(void)", "int y = sensor();", "prove y <= 9",
                                              "return y;")
    expect(gcc(source), 1, "[gappa-unproved]", "may never happen", "'ensures'")


def test_an_input_that_only_an_unknown_allows_is_no_counterexample():
    def limited(hypothesis):
        return gcc("int limit(void);\n" + function("int f(int x)", "int most = limit();",
                                                   f"assume {hypothesis}", "prove x <= 9",
                                                   "return x + most;"))

    expect(limited("x in [0, 20] /\\ x <= most"), 1, "[gappa-unproved]", "may never happen")
    expect(limited("x in [0, 20] /\\ most >= 3"), 1, "[gappa-false]")


def test_a_static_function_gets_only_what_its_unit_passes():
    def helper(head, *lines, rest="int g(void) { return h(1, 1) + h(2, 0); }"):
        return gcc(function(f"{head} h(int x, int y)", *lines, "prove x <= 3 + y * y", "return x;")
                   + rest, "-O0")

    expect(helper("static int"), 1, "[gappa-unproved]", "only this unit calls", "'requires'")
    expect(helper("int"), 1, "[gappa-false]")
    expect(helper("static int", rest="int (*g)(int, int) = h;"), 1, "[gappa-false]")
    expect(helper("static int", "assume x <= 4 /\\ y <= 1"), 1, "[gappa-false]")
    expect(helper("static int", "assume y <= 1"), 1, "[gappa-unproved]")


def test_an_overflow_does_not_refute_a_claim_of_an_infinity():
    source = function("double f(double x)", "assume x >= 1e200", "double y = x * x;",
                      "prove isinf(y)", "return y;")
    expect(gcc(source), 0)
    expect(gcc(source, "ftz"), 1, "[gappa-unproved]", "the claim may allow that")


def test_the_rounding_mode_of_a_counterexample_is_named():
    source = function("double f(double x)", "assume x in [1, 1.25]", "double y = x * x;",
                      "prove y - x * x <= 1b-53", "return y;")
    expect(gcc(source), 0)
    expect(gcc(source, "-frounding-math"), 1, "[gappa-false]", "rounding upward")


def test_a_counterexample_must_fail_however_the_x87_spills():
    def compile_for_x87(value):
        return gcc(function("float f(float a)", "assume a = 9395969b-22",
                            "float t = a / (a + 1), u = (a + 0xc0000p0f) - 0xc0000p0f;",
                            "float y = u - t;", f"prove y = {value}", "return y;"),
                   "-O0", "-mfpmath=387")

    if "x86" in gcc("", "-dumpmachine").stdout:
        expect(compile_for_x87("3248067b-21"), 1, "[gappa-unproved]", "if the x87")
        expect(compile_for_x87("1.55"), 1, "[gappa-false]")


def test_the_fusion_at_fault_is_singled_out():
    source = function("double f(double x, double *rest)", "assume x in [1, 2]",
                      "double t = x * 3 + 1;", "double p = x * x;", "double d = p - 1;",
                      "prove d + 1 = float<ieee_64, ne>(x * x) + 0 * t", "*rest = t;", "return d;")
    if "x86" not in gcc(source, "-dumpmachine").stdout:
        return
    said = expect(gcc(source, "-mfma"), 1, "[gappa-false]", "unit.c:6:", "fused the product 'p'",
                  "the goal holds with '-ffp-contract=off'")
    assert said.count("fused") == 1


main(globals())
