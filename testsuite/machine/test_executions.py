#!/usr/bin/env python3
"""Runs random functions, and then claims that each does not return what it did. No such claim may
be proved. Some have loops, pointers and calls; the others compute on special floating-point values.

Usage: test_executions.py [SEED [COUNT]]
"""
import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

PLUGIN = Path(os.environ.get("GAPPA_BUILD", "build")).resolve() / "gappa.so"
FLAGS = ["-w", "-fno-strict-aliasing"]
LEVELS = ["-O0", "-O1", "-O2", "-O3", "-Os"]
PRELUDE = """#include <math.h>
#include <string.h>
typedef unsigned u;
typedef union { u w[4]; unsigned char c[16]; unsigned long long l[2]; } block;
typedef union { u bits; float value; } word;
extern u g[4];
void poke(u *p);
void stash(u *p);
void poke_stashed(void);
static const u table[4] = {7, 1, 12, 5};
__attribute__((noinline)) static u swap(u *p, u *q) { u t = *p; *p = *q; *q = t; return t; }
__attribute__((noinline)) static u *pick(u c, u *p, u *q) { return c & 1 ? p : q; }
"""
LIBRARY = """#include <stdio.h>
typedef unsigned u;
u g[4], *stashed;
void poke(u *p) { *p += 3; g[1] ^= 1; }
void stash(u *p) { stashed = p; }
void poke_stashed(void) { *stashed += 1; }
"""


class MemoryFunction:
    def __init__(self, rng):
        self.rng = rng
        self.counters = []
        self.a, self.b, self.gap = rng.randrange(6), rng.randrange(40), rng.choice([0, 1, 2, 4])
        self.body = self.statements(rng.randint(2, 5), 2)
        self.result = self.place()

    def index(self):
        rng = self.rng
        variable = rng.choice(["a", "b", "x", *self.counters])
        return rng.choice([str(rng.randrange(4)), f"{variable} & 3"])

    def place(self):
        array = self.rng.choice(["p", "q", "r", "r", "s.w", "s.w", "t.w", "g"])
        return self.rng.choice(["x", "y", f"{array}[{self.index()}]", f"{array}[{self.index()}]"])

    def value(self, depth=1):
        rng = self.rng
        if depth and rng.random() < 0.5:
            operator = rng.choice(["+", "-", "+", "*", "<", "==", "^"])
            return f"({self.value(depth - 1)} {operator} {self.value(depth - 1)})"
        return rng.choice([self.place(), self.place(), f"{rng.randrange(9)}u", "b",
                           f"table[{self.index()}]", f"(u)s.c[{rng.randrange(16)}]",
                           *self.counters])

    def loop(self, depth):
        rng, i = self.rng, f"i{len(self.counters)}"
        limit = rng.choice(["a", "a", "3", "(b & 7)"])
        head = rng.choice([f"u {i} = 0; {i} < {limit}; {i}++", f"u {i} = {limit}; {i}; {i}--",
                           f"int {i} = 0; {i} <= (int){limit}; {i} += 2",
                           f"unsigned char {i} = 254; {i} != {limit}; {i}++"])
        self.counters.append(i)
        body = self.statements(rng.randint(1, 3), depth - 1)
        self.counters.pop()
        if rng.random() < 0.75:
            return f"for ({head}) {{ {body} }}"
        start, test, step = head.split(";")
        label = f"inside{rng.getrandbits(40)}"
        return (f"{{ {start}; if ({test} && y > 1) goto {label};"
                f" for (; {test}; {step}) {{ x++; {label}: {body} }} }}")

    def statement(self, depth):
        rng = self.rng
        array = rng.choice(["p", "q", "s.w", "t.w", "g"])
        if depth and rng.random() < 0.25:
            return self.loop(depth)
        if rng.random() < 0.25:
            ways = [f"return {self.place()};", *(["break;", "continue;"] if self.counters else [])]
            tested = rng.choice([self.value(), *self.counters])
            test = f"{tested} {rng.choice(['==', '>'])} {rng.randrange(4)}"
            return f"if ({test}) {{ {rng.choice([self.statement(0)] * 3 + ways)} }}"
        return rng.choice([
            *[f"x = {self.value()}; {self.place()} = x;"] * 3, f"y += {self.value()};",
            f"{self.place()} = {rng.randrange(9)};", f"r = {array};", f"r = pick(b, r, {array});",
            f"s.c[{rng.choice([str(rng.randrange(16)), 'b & 15'])}] = y;", "t = s;",
            "s.l[1] += 0x1ffffffff;", f"memmove({array}, r + 1, 8);", f"memset({array} + 1, 1, 6);",
            f"y = swap(r, {array} + 1);", f"poke({array} + 2);", f"stash({array});",
            "poke_stashed();"])

    def statements(self, count, depth):
        return " ".join(self.statement(depth) for _ in range(count))

    def source(self, name, claim):
        contents = " && ".join(f"p[{i}] = {i} && q[{i}] = {i + self.gap} && g[{i}] = 9"
                               for i in range(4))
        return (f"#pragma gappa requires a = {self.a} && b = {self.b} && {contents}\n"
                f"#pragma gappa ensures {claim}\n"
                f"u {name}(u a, u b, u *p, u *q) {{ block s = {{{{1, 2, b}}}}, t = {{{{a}}}};"
                f" u x = a, y = 1, *r = s.w; {self.body} return {self.result}; }}\n")

    def call(self, name):
        return (f"{{ u {name}(u, u, u *, u *), m[8] = {{0, 1, 2, 3, 4, 5, 6, 7}}; stashed = g;"
                f" g[0] = g[1] = g[2] = g[3] = 9;"
                f" printf(\"%u\\n\", {name}({self.a}, {self.b}, m, m + {self.gap})); }}\n")


class FloatFunction:
    BITS = [0, 1, 0x800000, 0x3f000000, 0x3f800000, 0x40200000, 0x7f7fffff, 0x7f800000, 0x7f800000,
            0x7fc00000, 0x7f800001]

    def __init__(self, rng):
        self.rng = rng
        self.a, self.b = (rng.choice(self.BITS) | rng.randrange(2) << 31 for _ in range(2))
        self.body = " ".join(f"{rng.choice('xxy')} = {self.value()};"
                             for _ in range(rng.randint(1, 4)))
        self.result = rng.choice([self.test(), self.test(), f"{self.test()} + 2 * {self.test()}",
                                  "(word){.value = x}.bits >> 22"])

    def constant(self):
        return self.rng.choice(["0.0f", "-0.0f", "0.5f", "-2.0f", "1.0f", "3e38f", "INFINITY"])

    def test(self):
        rng = self.rng
        other = rng.choice([self.constant(), self.constant(), "x", "y"])
        return rng.choice([f"(x {rng.choice(['<', '<=', '==', '!=', '>'])} {other})"] * 4
                          + [f"!!{rng.choice(['isnan', 'isinf', 'isfinite', 'signbit'])}(x)"])

    def value(self):
        rng = self.rng
        left, right = rng.sample(["x", rng.choice(["y", self.constant(), self.constant()])], 2)
        return rng.choice([
            *[f"{left} {rng.choice('+-*/')} {right}"] * 4, "-x", "(double)x * 0.75",
            f"{rng.choice(['fabsf', 'floorf', 'sqrtf'])}(x)", f"{self.test()} ? {left} : {right}",
            f"{rng.choice(['fminf', 'fmaxf', 'copysignf'])}({left}, {right})"])

    def source(self, name, claim):
        return (f"#pragma gappa requires a = {self.a} && b = {self.b}\n"
                f"#pragma gappa ensures {claim}\n"
                f"u {name}(u a, u b) {{ float x = (word){{a}}.value, y = (word){{b}}.value;"
                f" {self.body} return {self.result}; }}\n")

    def call(self, name):
        return f"{{ u {name}(u, u); printf(\"%u\\n\", {name}({self.a}, {self.b})); }}\n"


def unit(functions, claims):
    return PRELUDE + "".join(f.source(f"f{i}", claims[i]) for i, f in enumerate(functions))


def results(folder, level, functions):
    (folder / "unit.c").write_text(unit(functions, ["1 = 1"] * len(functions)))
    calls = "".join(f.call(f"f{i}") for i, f in enumerate(functions))
    (folder / "main.c").write_text(f"{LIBRARY}int main(void) {{\n{calls}}}\n")
    subprocess.run(["gcc", *FLAGS, level, "unit.c", "main.c", "-lm", "-o", "run"], cwd=folder,
                   check=True)
    return subprocess.check_output([folder / "run"], text=True, timeout=60).split()


def proved(folder, level, functions, claims):
    """The numbers of the functions whose claims pass."""
    (folder / "unit.c").write_text(unit(functions, claims))
    done = subprocess.run(["gcc", *FLAGS, level, f"-fplugin={PLUGIN}",
                           "-fplugin-arg-gappa-budget=100000", "-c", "unit.c"],
                          cwd=folder, capture_output=True, text=True, timeout=900)
    if re.search(r"internal compiler error|gappa-syntax|gappa-vacuous", done.stderr):
        sys.exit(f"FAIL: {level}: {done.stderr[-2000:]}")
    lines = {int(line) for line in re.findall(r"unit.c:(\d+):\d+: error:", done.stderr)}
    return [i for i in range(len(functions)) if PRELUDE.count("\n") + 3 * i + 2 not in lines]


def check(label, level, functions):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        values = results(folder, level, functions)
        wrong = proved(folder, level, functions, [f"result <> {value}" for value in values])
        right = proved(folder, level, functions, [f"result = {value}" for value in values])
    print(f"{'FAIL' if wrong else 'PASS'}: {label}: no false claim is proved")
    for i in wrong:
        print(functions[i].source("f", f"result <> {values[i]}"))
    # A model that knew nothing would pass the test above.
    print(f"{'PASS' if 5 * len(right) >= len(values) else 'FAIL'}: {label}: true claims are proved")
    print(f"{len(right)} of {len(values)}", flush=True)


def main():
    seed, count = [int(word) for word in sys.argv[1:3]] + [1, 12][len(sys.argv) - 1:]
    for label, kind in ("floats", FloatFunction), ("memory", MemoryFunction):
        for level in LEVELS:
            rng = random.Random(f"{seed}{level}")
            check(f"{label} {level}", level, [kind(rng) for _ in range(count)])


if __name__ == "__main__":
    main()
