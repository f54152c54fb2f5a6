#!/usr/bin/env python3
"""Random hypotheses, run on random values, against exact rational arithmetic."""
import math
import operator
import os
import random
import struct
from fractions import Fraction

from running import OPTION, PLUGIN, main, succeeds, write

NAMES = {"x": "double", "y": "double", "f": "float", "n": "long long"}
RELATIONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, "<>": operator.ne,
             ">=": operator.ge, ">": operator.gt}
DIRECTIONS = "zr aw dn up od ne no nz na nd nu".split()


class Undefined(Exception):
    """A value that is not finite, or a quotient by zero: the comparison is false."""


def spacing(value, precision, least):
    if not value:
        return Fraction(2) ** least
    binade = value.numerator.bit_length() - value.denominator.bit_length()
    binade -= abs(value) < Fraction(2) ** binade
    return Fraction(2) ** max(binade - precision + 1, least)


def rounded(value, unit, direction):
    down, up = math.floor(value / unit), math.ceil(value / unit)
    tie = {"nz": "zr", "na": "aw", "nd": "dn", "nu": "up", "no": "od"}.get(direction, direction)
    if direction[0] == "n" and value / unit - down != up - value / unit:
        return round(value / unit) * unit
    picks_up = {"zr": value < 0, "aw": value > 0, "dn": False, "up": True, "od": up % 2 == 1,
                "ne": up % 2 == 0}[tie]
    return (up if picks_up else down) * unit


class Evaluation:
    """`sharp` holds while every value is a short dyadic number, which a check holds exactly."""

    def __init__(self, values):
        self.values, self.sharp = values, True

    def __call__(self, tree):
        value = self.compute(tree[0], tree[1], *[self(part) for part in tree[2:]])
        odd = value.numerator // (value.numerator & -value.numerator) if value else 0
        self.sharp &= value.denominator & (value.denominator - 1) == 0 and odd.bit_length() <= 190
        return value

    def compute(self, kind, detail, a=None, b=None):
        if kind == "name":
            if not math.isfinite(self.values[detail]):
                raise Undefined
            return Fraction(self.values[detail])
        if kind == "number":
            return Fraction(detail)
        if kind == "round":
            return rounded(a, spacing(a, *detail[:2]), detail[2])
        if kind == "ulp":
            return spacing(a, *detail)
        if kind == "/" and not b:
            raise Undefined
        return {"+": lambda: a + b, "-": lambda: a - b, "*": lambda: a * b, "/": lambda: a / b,
                "abs": lambda: abs(a), "neg": lambda: -a}[kind]()


def text(tree):
    kind, detail, *parts = tree
    inner = [text(part) for part in parts]
    if kind in ("name", "number"):
        return detail
    if kind in ("round", "ulp"):
        return f"{kind.replace('round', 'float')}<{', '.join(map(str, detail))}>({inner[0]})"
    return {"abs": "|({})|", "neg": "(-({}))"}.get(kind, "({} " + kind + " {})").format(*inner)


def expression(rng, depth):
    if not depth:
        if rng.random() < 0.7:
            return ("name", rng.choice(list(NAMES)))
        return ("number", rng.choice(["0", "1", "3", "0.5", "0.1", "-2.5", "1e-45", "1e19",
                                      "1e39"]))
    kind = rng.choice(["+", "-", "*", "/", "abs", "neg", "round", "round", "ulp"])
    grid = rng.choice([(24, -149), (53, -1074), (3, -2)])
    detail = {"round": (*grid, rng.choice(DIRECTIONS)), "ulp": grid}.get(kind)
    return (kind, detail, *[expression(rng, rng.randrange(depth))
                            for _ in range(2 if kind in "+-*/" else 1)])


def draw(rng, kind):
    if kind == "long long":
        return rng.choice([rng.randint(-4, 4), rng.randint(-2**63 + 1, 2**63 - 1)])
    reach = 149 if kind == "float" else 1074
    value = rng.choice([rng.randint(-24, 24) / 8] * 5 + [rng.uniform(-4, 4)] * 2 + [
        0.1, math.ldexp(rng.randint(-9, 9), -reach), rng.choice([math.inf, -math.inf, math.nan]),
        math.ldexp(rng.uniform(-1, 1), rng.randint(-reach, reach - 60))])
    return struct.unpack("f", struct.pack("f", value))[0] if kind == "float" else value


def literal(value):
    if isinstance(value, int):
        return str(value)
    return value.hex() if math.isfinite(value) else f"{value:F}".replace("INF", "INFINITY")


def verdict(left, relation, right, values):
    """Whether the comparison holds, and whether a check is bound to see it if it does not."""
    evaluate = Evaluation(values)
    try:
        return RELATIONS[relation](evaluate(left), evaluate(right)), evaluate.sharp
    except Undefined:
        return False, evaluate.sharp


def test_an_alarm_means_false_and_false_means_an_alarm():
    rng = random.Random(int(os.environ.get("GAPPA_SEED", "1")))
    claims = [(expression(rng, rng.randrange(4)), rng.choice(list(RELATIONS)),
               expression(rng, rng.randrange(3)), rng.random() < 0.3) for _ in range(150)]
    points = [{name: draw(rng, kind) for name, kind in NAMES.items()} for _ in range(100)]
    members = [f"{kind} {name}" for name, kind in NAMES.items()]
    lines = ["#include <math.h>", "#include <stdio.h>", "static volatile int alarms;",
             "void gappa_on_violation(const char *a, unsigned b, const char *c, const char *d)",
             "{ alarms = 1; }"]
    for i, (left, relation, right, negated) in enumerate(claims):
        lines += [f"#pragma gappa requires {'not ' * negated}{text(left)} {relation} {text(right)}",
                  f"void f{i}({', '.join(members)}) {{}}"]
    rows = ["{" + ", ".join(map(literal, point.values())) + "}," for point in points]
    lines += [f"struct point {{ {'; '.join(members)}; }} points[] = {{", *rows, "};",
              f"int main(void) {{ for (struct point *p = points; p < points + {len(rows)}; p++) {{",
              *[f"alarms = 0; f{i}(p->x, p->y, p->f, p->n); putchar('0' + alarms);"
                for i in range(len(claims))], "} }"]
    succeeds("gcc", PLUGIN, OPTION, "-fplugin-arg-gappa-warn", "-fplugin-arg-gappa-budget=1000",
             write("a.c", "\n".join(lines) + "\n"))
    alarms = iter(succeeds("./a.out").stdout)
    false = missed = 0
    for point in points:
        for left, relation, right, negated in claims:
            holds, sharp = verdict(left, relation, right, point)
            holds, alarm = holds != negated, next(alarms) == "1"
            case = f"{'not ' * negated}{text(left)} {relation} {text(right)} at {point}"
            assert not (holds and alarm), f"false alarm: {case}"
            assert holds or alarm or not sharp, f"no alarm: {case}"
            false += not holds
            missed += not holds and not alarm
    print(f"{false} false hypotheses, {missed} of them undecided")
    assert false > 3000 and missed < false / 50


main(globals())
