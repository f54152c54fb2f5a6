#!/usr/bin/env python3
"""Claims that hold, or fail, only by the luck of a few inputs."""
import json
import math
import re

from harness import expect, function, gappa_check, gcc, main, reports


def taylor(terms, low, high):
    """exp by its series in double precision, claimed to be correctly rounded to binary32."""
    series = "0"
    for k in reversed(range(terms)):
        series = f"{(1 / math.factorial(k)).hex()} + t * ({series})"
    return function("float f(float x)", f"assume x in [{low}, {high}]", "double t = x;",
                    f"float y = {series};", "prove y = float<ieee_32, ne>(exp(x))", "return y;")


def test_few_inputs_are_evaluated():
    source = taylor(12, 0.125, 0.126)
    for _ in ["cold", "warm"]:
        expect(gcc(source, "budget=2000000", "verbose", "report=reports", "cache=cache",
                   "-ffp-contract=off"), 0, "with evaluation]")
        assert reports()[0]["goals"][0]["evaluated"] is True
    expect(gappa_check("--summary", "reports"), 0, "evaluated one by one")
    expect(gcc(source, "budget=2000000", "coq=proofs", "-ffp-contract=off"), 0,
           "no Coq certificate for this goal: the proof tries inputs one by one")


def test_reasoning_is_not_called_evaluation():
    source = function("int f(int n)", "assume n in [0, 9]", "prove n * n <= 81", "return n;")
    expect(gcc(source, "report=reports"), 0)
    assert '"evaluated": true' not in json.dumps(reports())


def test_a_rare_misrounding_of_a_float_is_found():
    expect(gcc(taylor(8, 0.125, 0.13), "budget=2000000", "-ffp-contract=off"), 1, "[gappa-false]",
           "the correctly rounded value is")


def test_a_rare_misrounding_of_a_double_is_found():
    """Without its cubic term, exp is off by 2^-20 of an ulp."""
    source = function("double f(double x)", "assume x in [2b-25, 3b-25]",
                      "double high = 1 + x, y = high + (((1 - high) + x) + x * x / 2);",
                      "prove y = float<ieee_64, ne>(exp(x))", "return y;")
    said = expect(gcc(source, "budget=2000000", "-ffp-contract=off"), 1, "[gappa-false]")
    assert 2 <= float.fromhex(re.search(r"for x = (\S+)", said)[1]) * 2 ** 25 <= 3


def test_more_budget_is_not_advised_for_adjacent_doubles():
    source = taylor(14, 0.125, 0.25).replace("(float x)", "(double x)")
    source = source.replace("assume ", "assume @FIX(x, -36) /\\ ")
    said = expect(gcc(source, "budget=2000000"), 1, "[gappa-budget]", "adjacent floats")
    assert "raise the limit" not in said


main(globals())
