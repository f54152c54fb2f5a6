#!/usr/bin/env python3
"""Every number that is printed as proved is proved: in a note, a result, a report or a baseline.

The random kernels have so few inputs that exact arithmetic tries them all.
"""
import json
import math
import os
import random
import re
from fractions import Fraction
from pathlib import Path

from harness import BUILD, CUBIC, expect, function, gappa_check, gcc, main, reports

NUMBER = r"-?(?:inf|2\^-?\d+|\d[\d.]*(?:e[-+]\d+)?)"
AMOUNT = rf"({NUMBER})(?: \((-?2\^-?[\d.]+)\))?"


def exact(text):
    if "inf" in text:
        return float(text)
    power = re.fullmatch(r"(-?)2\^(-?\d+)", text)
    return Fraction(2) ** int(power[2]) * (-1 if power[1] else 1) if power else Fraction(text)


def ulp(value):
    exponent = value.numerator.bit_length() - value.denominator.bit_length()
    return Fraction(2) ** (exponent - (abs(value) < Fraction(2) ** exponent) - 52)


def decimal(value, digits, up):
    """A nearby decimal that no binary format holds, as a rule."""
    scale = digits - math.floor(math.log10(abs(value))) if value else 0
    return f"{(math.ceil if up else math.floor)(value * Fraction(10) ** scale)}e{-scale}"


class Kernel:
    """One goal on y = step(y), after each of a few steps. `values` are those of its measure."""
    STEPS = ["y * x + 0.1", "y / 3 + x", "(y + 0.7) * (x - 0.3)", "y + 0x1p-60 * x", "x * 0.1 - y"]

    def __init__(self, draw, name):
        self.name, step = name, draw.choice(self.STEPS)
        first, rounds = draw.randint(1, 40), draw.choice([1, 1, 3])
        last, start = first + draw.randint(0, 12), draw.choice(["x", "1.5"])
        self.form = draw.choice(["y", "y - exact(y)", "y -/ exact(y)", "ulp"])
        self.values = [self.measure(y, real) for n in range(first, last + 1)
                       for y, real in self.run(step, start, n, rounds)]
        # A false lemma, or an overflow on the way, must not make a range.
        self.fault = draw.choice([None] * 4 + ["lemma", "overflow"])
        self.source = function(
            f"double {name}(int n)", f"assume n in [{first}, {last}]",
            f"double x = n * 0.125, y = {start};",
            f"prove n <= {(first + last) // 2}" if self.fault == "lemma" else "",
            "x = x * 0x1p1023 * 0x1p9 * 0x1p-1023 * 0x1p-9;" if self.fault == "overflow" else "",
            f"for (int i = 0; i < {rounds}; i++) {{", f"y = {step};", f"prove {self.claim(draw)}",
            "}", "return y;")

    @staticmethod
    def run(step, start, n, rounds):
        step = step.replace("0x1p-60", repr(2.0 ** -60))
        unrounded = re.sub(r"\d[\d.]*(e-\d+)?", r"Fraction(\g<0>)", step)
        y = n / 8 if start == "x" else float(start)
        real = Fraction(y)
        for _ in range(rounds):
            y = eval(step, {"x": n / 8, "y": y})
            real = eval(unrounded, {"x": Fraction(n, 8), "y": real, "Fraction": Fraction})
            yield Fraction(y), real

    def measure(self, y, real):
        return {"y": y, "y - exact(y)": y - real, "y -/ exact(y)": (y - real) / real,
                "ulp": abs(y - real) / ulp(real)}[self.form]

    def claim(self, draw):
        room = draw.choice([0, 0, Fraction(1, 3), 5, Fraction(-1, 50)])
        low, high, digits = min(self.values), max(self.values), draw.choice([2, 5, 25])
        size = max(-low, high)
        if self.form == "ulp":
            unit = "ulp<ieee_64>(exact(y))"
            return f"|y - exact(y)| <= {decimal(size * (1 + room), digits, True)} * {unit}"
        if draw.random() < 0.3:
            return f"{self.form} in ?"
        low, high = sorted([low - room * size, high + room * size])
        return f"{self.form} in [{decimal(low, digits, False)}, {decimal(high, digits, True)}]"

    def check(self, low, high, said):
        assert self.fault != "overflow", f"{self.source}{said}"
        assert low <= min(self.values) and max(self.values) <= high, f"{self.source}{said}"

    def check_words(self, text):
        """Returns how many ranges the text gives."""
        ranges = re.findall(rf"\[({NUMBER}), ({NUMBER})\]", text)
        for low, high in ranges:
            self.check(exact(low), exact(high), text)
        sizes = re.findall(rf"(?:at most|^) ?{AMOUNT}", text)
        for size, power in sizes:
            self.check(-exact(size), exact(size), text)
            if power:
                size = 2 ** float(power[2:]) * (1 + 1e-12)
                self.check(-size, size, text)
        return len(ranges) + len(sizes)


def ends(claim):
    low, high = claim["proved"]["low"], claim["proved"]["high"]
    return -math.inf if low is None else low, math.inf if high is None else high


def check_notes(kernels, said):
    """The last pragma of each kernel is on its ninth line, of twelve."""
    checked = 0
    for line, text in re.findall(r"unit.c:(\d+):\d+: note: (.*)", said):
        kernel = kernels[(int(line) - 1) // 12]
        if int(line) % 12 != 9 or re.search(r", if the|in (the )?copy|stuck|^for |^worst", text):
            continue
        text = re.sub(r"^proved '[^']*'|, where .* was asked|\[[\d.]+ s, .*", "", text)
        checked += kernel.check_words(" " + text) if " is " in text else 0
    return checked


def check_files(kernels):
    checked, by_name = 0, {kernel.name: kernel for kernel in kernels}
    expect(gappa_check("--baseline", "reports", "-o", "baseline"), 0)
    for goal in json.loads(Path("baseline").read_text())["goals"]:
        for claim in goal["claims"] if not goal["text"].startswith("n <=") else []:
            if ends(claim) != (-math.inf, math.inf):
                by_name[goal["function"]].check(*ends(claim), goal)
                checked += 1
    [path] = Path("reports").iterdir()
    for goal in json.loads(path.read_text(), parse_float=Fraction)["goals"]:
        for claim in goal["claims"] if goal["line"] % 12 == 9 and "copy" not in goal else []:
            if ends(claim) != (-math.inf, math.inf):
                by_name[goal["function"]].check(*ends(claim), goal)
                checked += 1
    rows = r"unit.c:(\d+): (\w+): prove .*\n(?: +fails .*\n)? +.*, proved (.*), worst"
    for line, name, text in re.findall(rows, gappa_check("--summary", "reports").stdout):
        checked += by_name[name].check_words(text) if int(line) % 12 == 9 else 0
    return checked


def test_printed_ranges_hold_every_exact_value():
    draw = random.Random(int(os.environ.get("GAPPA_SEED", 1)))
    kernels = [Kernel(draw, f"kernel_{i}") for i in range(48)]
    source = "".join(kernel.source for kernel in kernels)
    for _ in ["cold", "warm"]:
        said = expect(gcc(source, "warn", "verbose", "report=reports", "cache=cache",
                          "budget=200000", "-ffp-contract=off"), 0)
        assert check_notes(kernels, said) >= 15 and check_files(kernels) >= 30


def test_a_query_is_answered_by_no_other_claim():
    script = "{ x >= 0 /\\ y in [0,1] -> (x in ? \\/ y in ?) /\\ (x in [1,2] -> x > 0) }"
    assert expect(gappa_check(input=script), 0) == "Results:\n  y in [0, 1]\n"


def test_a_best_range_has_the_sign_of_its_quotient():
    expect(gappa_check(input="{ x in [1,2] /\\ y in [-2,-1] -> |x| <= y }"), 1,
           "BND(|x| / y), best: [-2, -1b-1")


def test_an_end_that_was_asked_for_is_not_rounded_inward():
    for tiny in ["1b-200", "1b-300"]:
        source = function("double f(double x)", f"assume x in [0, {tiny}]",
                          f"prove x <= {tiny} -> 1 + x in [1, 1 + 2 * {tiny}]", "return x;")
        gcc(source, "report=reports")
        assert reports()[0]["goals"][0]["claims"][0]["proved"]["high"] > 1
        assert "proved [1, 1]" not in gappa_check("--summary", "reports").stdout


def test_a_power_of_two_is_rounded_like_its_decimal():
    source = function("double f(double x)", "assume |x| <= 1b-20", "prove x + 1b-100 in ?",
                      "return x;")
    expect(gcc(source), 0, "(2^-19.99) in magnitude")


def test_one_answer_covers_every_copy():
    source = function("double f(double x)", "assume x in [1, 2]", "for (int i = 0; i < 5; i++) {",
                      "x *= 2;", "prove x in ?", "}", "return x;")
    assert expect(gcc(source), 0, "'x' is in [2, 64]").count("note:") == 1


def test_a_bound_from_a_failed_goal_says_so():
    source = function("double f(double x)", "assume x in [1, 4]", "prove x <= 2",
                      "prove x * x <= 3", "return x;")
    expect(gcc(source, "report=reports"), 1, "at most 4, if the failed goal of line 4 is granted")
    [claim] = reports()[0]["goals"][1]["claims"]
    assert claim["proved"]["high"] is None and claim["conditional"]["high"] == 4


def test_a_missing_arb_is_named():
    program = (BUILD / "gappa-check").read_bytes()
    library = re.search(rb"lib(flint|arb)[\w.-]*\.so[\d.]*", program)[0].decode()
    Path(library).touch()
    broken = {"LD_LIBRARY_PATH": os.getcwd()}
    said = expect(gcc(CUBIC, "-DBOUND=1e-5", "cache=cache", variables=broken), 1, "unit.c:6:9:",
                  "Arb", library)
    assert said.count("error:") == 1
    expect(gcc(CUBIC, "-DBOUND=1e-5", "cache=cache"), 0)
    expect(gappa_check(input="{ x in [0, 1b-4] -> exp(x) - 1 - x <= 0.002 }", variables=broken), 1,
           "Error:", "Arb", library)


main(globals())
