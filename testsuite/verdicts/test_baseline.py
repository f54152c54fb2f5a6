#!/usr/bin/env python3
"""A baseline fails a build that proves less or trusts more, and no other."""
import codecs
from pathlib import Path

from harness import expect, gappa_check, gcc, main

RELEASED = Path(__file__).resolve().parent / "version-1"
SUM = (RELEASED / "sum.c").read_text()

CONTRACT = """\
#pragma gappa requires x in [0, 1]
#pragma gappa ensures result in [0, 2]
double outside(double x);

#pragma gappa let factor = 2
#pragma gappa requires t in [0, 0.5]
#pragma gappa ensures result - factor * t in [-1, 2]
double inside(double t, double u) { return outside(t); }
"""


def build(source, *flags):
    expect(gcc(source, "report=reports", *flags, name="sum.c"), 0)


def compare(source, *edits, options=()):
    """Against a baseline of the source as it is. Edits are pairs of old and new text."""
    if not Path("baseline").exists():
        build(source)
        expect(gappa_check("--baseline", "reports", "-o", "baseline"), 0)
    for old, new in zip(edits[::2], edits[1::2]):
        assert old in source
        source = source.replace(old, new)
    build(source)
    return gappa_check("--compare=baseline", *options, "reports")


def test_a_worse_bound_and_a_lost_goal():
    expect(compare(SUM, "double sum", "\n\ndouble sum", "(small + small)", "2 * small"), 0,
           "0 worse or gone, 0 better, 0 new")
    worse = ["(small + small)", "small + small"]
    expect(compare(SUM, *worse), 1, "worse: sum.c: sum", "was 2^-52", "is now 2^-51")
    expect(compare(SUM, *worse, options=["--tolerance=150"]), 0)
    expect(compare(SUM, "#pragma gappa prove", "//"), 1, "gone: sum.c: sum")


def test_a_stronger_hypothesis_is_worse():
    for old, new in [("  double s", "#pragma gappa assume small = 0\n  double s"),
                     ("[1, 2]", "[1, 1.5]"), ("requires", "assume")]:
        source = SUM.replace(old, new)
        if new == "assume":
            first, rest = source.split("\n", 1)
            source = rest.replace("{\n", "{\n" + first + "\n", 1)
        expect(compare(SUM, SUM, source), 1, "worse:", "it now rests on more: sum", "0 better")
    expect(compare(SUM, "[1, 2]", "[0.5, 2]"), 0)
    expect(compare(SUM, "in [1, 2]", ">= 1 /\\ large <= 2"), 0, "0 worse or gone, 0 better, 0 new")


def test_a_claim_may_be_tightened_and_not_loosened():
    expect(compare(SUM, "1b-40", "1b-45"), 0, "better:", "it claims more", "0 new")
    expect(compare(SUM, "1b-40", "1b-35"), 1, "worse:", "it claims less", "0 new")
    expect(compare(SUM, "prove ", "prove large > 1.5 -> "), 1, "it claims less")
    expect(compare(SUM, "|s - (", "|large + small + small - ("), 1, "it claims less")
    expect(compare(SUM, "1b-40", "1b-45", "(small + small)", "small + small"), 1, "is now 2^-51")


def test_a_parameter_may_be_renamed():
    expect(compare(SUM, "large", "a", "small", "b"), 0, "0 worse or gone, 0 better, 0 new")
    expect(compare(SUM, "large", "a", "1b-40", "1b-45"), 0, "it claims more")
    expect(compare(SUM, "large", "a", "[1, 2]", "[1, 1.5]"), 1, "rests on more")


def test_another_variable_is_no_renaming():
    expect(compare(CONTRACT, "x in", "y in", "double x", "double y"), 0, "0 worse")
    expect(compare(CONTRACT, "* t", "* u", "requires t", "requires u", "outside(t)",
                   "outside(u)"), 1)


def test_all_that_is_trusted_is_compared():
    expect(compare(CONTRACT, "[0, 2]", "[0, 1]"), 1, "rests on more: outside", "0 better")
    expect(compare(CONTRACT, "x in [0, 1]", "x in [0, 9]"), 1, "it claims less")
    expect(compare(CONTRACT, "factor = 2", "factor = 1"), 1, "a 'let' that it uses has changed")
    expect(compare(CONTRACT + "//", "//", "double careless(double x) { return outside(x); }"), 1,
           "worse: careless calls outside")
    expect(compare(CONTRACT + "//", "//", SUM), 0, "new: sum.c: sum")


def test_copies_count_as_one():
    source = ("double f(double x)\n{\n#pragma gappa assume x in [1, 2]\n  double y = 0;\n"
              "  for (int i = 0; i < 2; i++, y = x) {\n#pragma gappa prove y <= 10\n  }\n"
              "  return y;\n}\n")
    expect(compare(source, "y = x", "y = 2 * x"), 1, "was [0, 2], is now [0, 4]")


def test_released_files_open_in_any_encoding():
    build(SUM)
    for mark, encoding in [(b"", "utf-8"), (codecs.BOM_UTF8, "utf-8"),
                           (codecs.BOM_UTF16_LE, "utf-16-le"), (codecs.BOM_UTF16_BE, "utf-16-be")]:
        for name in ["report.json", "baseline.json"]:
            text = (RELEASED / name).read_text().replace("\n", "\r\n" if mark else "\n")
            Path(name).write_bytes(mark + text.encode(encoding))
        expect(gappa_check("--summary", "report.json"), 0, "proved 2^-52", "1 proved")
        expect(gappa_check("--compare=baseline.json", "report.json"), 0, "version 1", "0 worse")
    Path("baseline.json").write_bytes(Path("baseline.json").read_bytes()[:-1])
    expect(gappa_check("--compare=baseline.json", "report.json"), 2, "damaged UTF-16")


def test_a_released_baseline_still_guards_a_build():
    target = gcc("", "-dumpmachine").stdout.strip()
    released = (RELEASED / "baseline.json").read_text()
    Path("baseline").write_text(released.replace("x86_64-linux-gnu", target))
    expect(compare(SUM), 0, "0 worse or gone, 0 better, 0 new")
    expect(compare(SUM, "large", "a", "1b-40", "1b-45"), 0, "it claims more")
    expect(compare(SUM, "(small + small)", "small + small"), 1, "is now 2^-51")


main(globals())
