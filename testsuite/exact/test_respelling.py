#!/usr/bin/env python3
"""A proved kernel stays proved when it is spelt otherwise with the same values: commuted, negated,
scaled by a power of two, with a mask for a shift, or a union for memcpy. GAPPA_SPELLINGS sets how
many spellings each kernel gets."""
import os
import random
import re
import subprocess
import tempfile
from pathlib import Path

PLUGIN = Path(os.environ.get("GAPPA_BUILD", "build")).resolve() / "gappa.so"
SPELLINGS = int(os.environ.get("GAPPA_SPELLINGS", 10))
pick = random.Random(1).choice

HEAD = """typedef unsigned long long u64;
typedef union { double value; u64 bits; } word;
static inline u64 bits_copied(double v) { u64 b; __builtin_memcpy(&b, &v, 8); return b; }
static inline double value_copied(u64 b) { double v; __builtin_memcpy(&v, &b, 8); return v; }
static inline u64 bits_punned(double v) { return (word){.value = v}.bits; }
static inline double value_punned(u64 b) { return (word){.bits = b}.value; }
"""


def add(a, b):
    return pick([f"({a} + {b})", f"({b} + {a})", f"({a} - -{b})", f"(-(-{a} - {b}))"])


def sub(a, b):
    return pick([f"({a} - {b})", f"(-{b} + {a})", f"(-({b} - {a}))"]).replace("--", "- -")


def mul(a, b):
    return pick([f"({a} * {b})", f"({b} * {a})", f"(-(-{a} * {b}))"])


def bits(x):
    return pick(["bits_copied", "bits_punned"]) + f"({x})"


def value(n):
    return pick(["value_copied", "value_punned"]) + f"({n})"


def high(n, k):
    return pick([f"({n} >> {k})", f"({n} / (1ull << {k}))", f"(({n} & -1ull << {k}) >> {k})"])


def low(n, k):
    return pick([f"({n} & (1ull << {k}) - 1)", f"({n} % (1ull << {k}))",
                 f"({n} << {64 - k} >> {64 - k})", f"({n} - ({n} >> {k} << {k}))"])


def cleared(n, k):
    return pick([f"({n} >> {k} << {k})", f"({n} & -1ull << {k})", f"({n} - {low(n, k)})"])


def split(x):
    scaled = pick([mul(x, "134217729.0"), add(mul(x, "0x1p27"), x)])
    head = pick([add(sub(x, f"{x}g"), f"{x}g"), sub(f"{x}g", sub(f"{x}g", x)),
                 value(cleared(f"({bits(x)} + (1 << 26))", 27))])
    return f"double {x}g = {scaled}, {x}h = {head}, {x}l = {sub(x, x + 'h')};"


def two_sum(s, e, a, b):
    errors = add(sub(a, sub(s, s + "b")), sub(b, s + "b"))
    return f"double {s} = {add(a, b)}, {s}b = {sub(s, a)}, {e} = {errors};"


def fast_two_sum(s, e, a, b):
    return f"double {s} = {add(a, b)}, {e} = {pick([sub(b, sub(s, a)), add(sub(a, s), b)])};"


def exact_product():
    scale = pick(["1.0", "0x1p9", "-0x1p-7"])
    error = sub(mul("xh", "yh"), "p")
    for part in [*pick([[("xh", "yl"), ("xl", "yh")], [("xl", "yh"), ("xh", "yl")]]), ("xl", "yl")]:
        error = add(error, mul(*part))
    return ("a in [1e-9, 1e9] /\\ y in [1e-9, 1e9]", f"result + *e = a * ({scale}) * y",
            "double", "double a, double y, double *e",
            f"double x = a * {scale}; {split('x')} {split('y')} double p = {mul('x', 'y')};"
            f" *e = {error}; return p;")


def exact_sum():
    scale = pick(["1.0", "0x1p5", "-2.0"])
    return ("|a| <= 1e9 /\\ |y| <= 1e9", f"result + *e = a * ({scale}) + y",
            "double", "double a, double y, double *e",
            f"double x = a * {scale}; {two_sum('s', 't', 'x', 'y')} *e = t; return s;")


def word_pair_plus_number():
    return ("|h| <= 1e9 /\\ |y| <= 1e9 /\\ h = float<ieee_64, ne>(h + l)",
            "|result + *e -/ h + l + y| <= 2.1 * 1b-106",
            "double", "double h, double l, double y, double *e",
            f"{two_sum('s', 't', 'h', 'y')} double v = {add('l', 't')};"
            f" {fast_two_sum('z', 'w', 's', 'v')} *e = w; return z;")


def high_word():
    limbs = ", ".join(f"{n}1 = {high(n, 32)}, {n}0 = {low(n, 32)}" for n in "ab")
    return ("a >= 0", "result = int<dn>(a * b / 1b64)", "u64", "u64 a, u64 b",
            f"u64 {limbs}, p = a0 * b0, s = {pick(['a1 * b0', 'b0 * a1'])} + {high('p', 32)};"
            f" u64 t = {low('s', 32)} + a0 * b1;"
            f" return {high('t', 32)} + a1 * b1 + {high('s', 32)};")


def truncated_head():
    return ("x in [1e-9, 1e9]", "result in [0, 1e9] /\\ @FLT(result, 21) /\\ result + *e = x",
            "double", "double x, double *e",
            f"u64 n = {bits('x')}; double h = {value(cleared('n', 32))}; *e = {sub('x', 'h')};"
            " return h;")


def unproved(functions):
    """The functions, each of three lines, whose goals fail."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "spellings.c").write_text(HEAD + "".join(functions))
        done = subprocess.run(["gcc", "-O2", "-ffp-contract=off", f"-fplugin={PLUGIN}", "-S",
                               "-fplugin-arg-gappa-budget=3000000", "spellings.c"],
                              cwd=folder, text=True, capture_output=True, timeout=600)
    lines = re.findall(r"^spellings.c:(\d+):\d+: error:.*\[gappa-", done.stderr, re.M)
    if done.returncode and not lines:
        raise SystemExit(done.stderr)
    return sorted({functions[(int(line) - 1 - HEAD.count("\n")) // 3] for line in lines})


KERNELS = [exact_product, exact_sum, word_pair_plus_number, high_word, truncated_head]
spelt: list[str] = []
for kernel in KERNELS * SPELLINGS:
    requires, ensures, result, parameters, body = kernel()
    spelt.append(f"#pragma gappa requires {requires}\n#pragma gappa ensures {ensures}\n"
                 f"{result} f{len(spelt)}({parameters}) {{ {body} }}\n")
failed = unproved(spelt)
print("PASS:" if len(failed) <= 0.02 * len(spelt) else "FAIL:", "98% of the spellings are proved")
print(f"{len(spelt) - len(failed)} of {len(spelt)}", *failed, sep="\n")
twins = [spelt[1].replace("*e = t;", "*e = -t;"), spelt[3].replace("a0 * b0", "a0 * b1")]
print("PASS:" if len(unproved(twins)) == len(twins) else "FAIL:", "wrong kernels are not")
