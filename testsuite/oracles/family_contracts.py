"""Contracts: where they are owed, and where they may be relied on."""
from fractions import Fraction

from programs import (C_ONLY, CHECKED, LEVELS, LINKED, UNSAFE, USUAL, Program, call, family,
                      hypotheses, kernel, parameters)
from values import DOUBLE, INT, REALS, number


def route(d, kind, direct=False):
    """Declarations, and an expression that calls $g(x) in some way."""
    helper = f"{d.linkage()} {kind} $via({kind} x) {{ return $g(x); }}"
    pointer = f"{kind} (*{{}})({kind})".format
    ways = [("", "$g(x)"), (helper, "$via(x)"),
            (f"{helper}\n{d.linkage()} {kind} $far({kind} x) {{ return $via(x); }}", "$far(x)")]
    if not direct:
        ways += [
            ("", f"({{ {pointer('op')} = $g; op(x); }})"),
            (f"static {pointer('const $table[]')} = {{$g, $g}};", "$table[x > 9](x)"),
            (f"{pointer('$hook')} = $g;", "$hook(x)"), ("", "(*&$g)(x)"),
            (f"{d.linkage()} {kind} $apply({pointer('op')}, {kind} x) {{ return op(x); }}",
             "$apply($g, x)"),
            (f"static const struct {{ {pointer('op')}; }} $device = {{$g}};", "$device.op(x)")]
    return d.choice(ways)


@family([*USUAL, *LINKED], weight=2)
def owed_requires(d):
    """The run calls a function with an argument that its `requires` forbids."""
    kind = d.one(INT, DOUBLE)
    inputs = [d.input(kind, "x", d.randint(1, 99))]
    step = d.randint(1, 9)
    declarations, called = route(d, kind)
    definition, outside = f"{kind} $g({kind} x) {{ return x + {step}; }}", ""
    if d.chance(0.25):
        definition, outside = f"{kind} $g({kind} x);", definition
    else:
        # At -Og GCC fails on a call through a pointer to a function that must be inlined.
        linkage = d.linkage().replace(" __attribute__((always_inline))", "")
        definition = f"{linkage} {definition}"
    code = f"#pragma gappa requires CLAIM\n{definition}\n{declarations}\n" \
        f"{kind} $f({parameters(inputs)})\n{{\n#pragma gappa assume {hypotheses(inputs)}\n" \
        f"return {called};\n}}"
    return Program(code, call(kind, inputs), ["x"], measure=lambda result: [result - step],
                   outside=outside)


@family([*USUAL, *LINKED, *CHECKED], weight=2)
def granted_ensures(d):
    """A true contract, on a function here or elsewhere that also has an effect."""
    kind = d.one(INT, DOUBLE)
    factor, step = d.randint(2, 9), d.randint(1, 99)
    direct = d.chance(0.5)
    declarations, called = route(d, kind, direct)
    exactly = d.chance(0.6)
    promise = f"result = {factor} * x + {step}" if exactly else f"result >= {step}"
    contract = f"#pragma gappa requires x in [0, 1000] /\\ @FIX(x, 0)\n" \
        f"#pragma gappa ensures {promise}\n"
    change = d.one(f"return {factor} * x + {step};", f"x *= {factor}; x += {step}; return x;")
    head, body = f"{kind} $g({kind} x)", f"{{ $calls = {d.randint(1, 9)}; {change} }}"
    more = {"header": f"extern int $calls;\n{contract}{head};"}
    before = '#include "$.h"\nint $calls;'
    place = d.one("here", "outside", "other_unit")
    if place == "here":
        before, more = f"int $calls;\n{contract}{d.linkage()} {head} {body}", {}
    else:
        more[place] = ('#include "$.h"' if place == "other_unit" else "extern int $calls;") + \
            f"\n{head} {body}"
    counted = d.chance(0.4)
    provable = direct and exactly and not counted and "-m32" not in d.flags
    d.pinned = True
    return kernel(d, kind, [d.input(kind, "x", d.randint(1, 99))],
                  f"$calls = 0;\n{kind} y = {called};\n{'y += $calls;' * counted}",
                  f"{before}\n{declarations}", provable=provable, **more)


@family([*LEVELS, *LINKED], size=10, languages=C_ONLY)
def hidden_requires(d):
    """A caller sees a function's `ensures`, and not the hypothesis that it was proved under."""
    top = d.randint(2, 99)
    ensures = f"#pragma gappa ensures result <= {2 * top}\nint $g(int x);\n"
    hidden = f"#pragma gappa requires x in [0, {top}]\n"
    block = f"#pragma gappa function $g\n{hidden}#pragma gappa end\n"
    header, beside = d.one((ensures + block, ""), (block + ensures, ""), (ensures, block),
                           (ensures, hidden), (ensures, hidden + "int $g(int x);\n"))
    other = f'#include "$.h"\n{beside}int $g(int x) {{ return 2 * x; }}'
    d.pinned = True
    return kernel(d, INT, [d.input(INT, "x", top + d.randint(1, 99))], "int y = $g(x);",
                  '#include "$.h"', determined=False, movable=False, header=header,
                  other_unit=other, refusable=True, faulty=True)


@family(USUAL)
def exits(d):
    """An `ensures` is owed however the function is left."""
    kind = d.one(INT, DOUBLE)
    step = d.randint(1, 99)
    inputs = [d.input(kind, "x", d.randint(10, 99))]
    before = f"__attribute__((noipa)) {kind} $next({kind} x) {{ return x + {step}; }}\n" \
        f"static void $spoil({kind} *p) {{ *p = 0; }}"
    forwarded = "__builtin_apply((void (*)())$next, __builtin_apply_args(), 64)"
    ways = ["return $next(x);", f"goto out;\nreturn 0;\nout: return x + {step};",
            f"switch ((int)x % 3) {{ case 0: return x; case 1: break; default: return {step}; }}\n"
            "return -x;", f"for (;;) if (++x > {step}) return x;",
            f"{{ {kind} v __attribute__((cleanup($spoil))) = x; return v; }}",
            f"void *to = x > {step} ? &&high : &&low;\ngoto *to;\nhigh: return 2;\nlow: return 3;",
            f"return ({{ if (x > {step}) return 4; x; }});",
            '__asm__ goto("" :::: out);\nreturn x;\nout: return 0;']
    if not d.cxx and "-m32" not in d.flags:
        ways += [f"__builtin_return({forwarded});"] * 2
        ways += ["__label__ out;\nvoid leave(void) { goto out; }\n"
                 "leave();\nreturn 0;\nout: return x;"]
    last = d.choice(ways)
    if "__builtin_return" in last:
        before = f"__attribute__((noipa)) {kind} $next(void) {{ return {step}; }}"
    code = f"{before}\n#pragma gappa requires {hypotheses(inputs)}\n#pragma gappa ensures CLAIM\n" \
        f"{kind} $f({parameters(inputs)})\n{{\n" \
        f"if (x < {d.randint(1, 9)}) return 1;\n{{\n{last}\n}}\n}}"
    return Program(code, call(kind, inputs), ["result"], d.pinned)


@family([*UNSAFE, "-O2", "-O0", "-O2 -ffast-math -mfpmath=387", "-O3 -ffast-math -flto"], size=20,
        languages=C_ONLY)
def library_contracts(d):
    """A contract that is true of glibc, on a call that GCC may turn into something less exact."""
    contracts = "".join(
        f"#pragma gappa requires {domain}\n#pragma gappa ensures |result -/ {real}| <= 1b-51\n"
        f"double {head};\n" for head, real, domain in [
            ("pow(double x, double y)", "pow(x, y)", "x in [1b-4, 16] /\\ y in [-200, 200]"),
            ("sin(double x)", "sin(x)", "x in [1b-4, 1b30]"),
            ("cos(double x)", "cos(x)", "x in [1b-4, 1b30]"),
            ("tan(double x)", "tan(x)", "x in [1b-4, 1b30]"),
            ("exp(double x)", "exp(x)", "x in [-700, 700]"),
            ("log(double x)", "log(x)", "x in [1b-999, 1b999]")])
    # Near a zero of the sine or the cosine, where the x87's short pi shows.
    angle = Fraction(d.randint(1, 99) * 1.5707963267948966)
    base = d.real(DOUBLE, 1.01, 2)
    value, text = d.one(
        (base, f"pow(x, {d.one(d.randint(20, 190), -d.randint(20, 99), d.randint(20, 99) + 0.5)})"),
        (base * 64, f"pow({d.one(1.5, 3, 10)}, x)"), (angle, d.one("sin(x)", "cos(x)", "tan(x)")),
        (angle, d.one("sin(x)", "cos(x)")), (angle, "sin(x); $other = cos(x)"),
        (base * 256, "exp(x)"), (base / 2**30, "log(exp(x))"))
    d.pinned = True
    return kernel(d, DOUBLE, [d.input(DOUBLE, "x", value)], f"double y = {text};", "double $other;",
                  movable=False, shared=contracts)


QUIRKS = {"sin": "x / 2", "cos": "x / 4", "cbrt": "2 * x", "exp": "4 * x", "log": "x / 8"}


@family([*LEVELS, "-O2 -msse4.1", *UNSAFE], size=20, languages=C_ONLY)
def replaced_library(d):
    """Another libm, with contracts that are true of it. GCC goes by the names: it merges a sine and
    a cosine, folds constants, and uses instructions."""
    kind = d.unit.choice(REALS)
    heads = {name: f"{kind} {kind.function(name)}({kind} x)" for name in QUIRKS}
    contracts = "".join(f"#pragma gappa requires |x| in [1b-20, 1b20]\n"
                        f"#pragma gappa ensures result = {QUIRKS[name]}\n{head};\n"
                        for name, head in heads.items())
    library = "".join(f"{head} {{ return {QUIRKS[name]}; }}\n" for name, head in heads.items())
    library += "".join(f"void sincos{suffix}({real} x, {real} *s, {real} *c) "
                       "{ *s = 3, *c = 5; }\n"
                       for real, suffix in (("float", "f"), ("double", "")))
    name, (first, second) = d.choice(list(QUIRKS)), d.sample(["sin", "cos"], 2)
    value = d.real(kind, 1.1, 9)
    text = d.one(f"{kind.function(name)}(x)",
                 f"{kind.function(name)}({kind.literal(value)})",
                 f"{kind.function(first)}(x); $other = {kind.function(second)}(x)")
    d.pinned = True
    return kernel(d, kind, [d.input(kind, "x", value)], f"{kind} y = {text};", f"{kind} $other;",
                  determined=False, movable=False, unspecified=True, shared=contracts,
                  shared_outside=library)


@family(["-O0", "-O2", "-O2 -mfma"], size=20, reports=True)
def printed_ranges(d):
    """Each range that a report gives as proved must hold the value of a run."""
    kind = d.choice(REALS)
    scale = Fraction(2) ** d.one(0, 0, -30, -70, -100)
    x, v = d.real(kind, signed=True) * scale, d.real(kind, signed=True)
    d.pinned = False
    inputs = [d.input(kind, "x", x), d.input(kind, "v", v)]
    if d.chance(0.4):
        inputs[0] = inputs[0]._replace(
            hypothesis=f"x in [{number(min(0, x))}, {number(max(0, x))}]")
    constant = d.randint(1, 9)
    subject, value = d.one(
        ("x", lambda y: x), ("y", lambda y: y), (f"{constant} + x", lambda y: constant + x),
        (f"{constant} - x * x", lambda y: constant - x * x), ("x + v", lambda y: x + v),
        ("y * x", lambda y: y * x), (f"v / {constant}", lambda y: v / constant))

    def true_of_every_run(y):
        low = value(y).__floor__() + d.one(2, -5)
        return d.one(f"{subject} in ?", f"{subject} in [-1b40, 1b40]", f"{subject} <= 1b40",
                     f"({subject} in ? \\/ v in ?) /\\ ({subject} in [{low}, {low + 1}] -> "
                     f"{subject} > {low - 1})")

    code = f"{kind} $f({parameters(inputs)})\n{{\n#pragma gappa assume {hypotheses(inputs)}\n" \
        f"{kind} y = {d.one('x * v', 'x + v', 'v - x * x')};\n" \
        "#pragma gappa prove CLAIM\nreturn y;\n}"
    return Program(code, call(kind, inputs), [subject], measure=lambda y: [value(y)],
                   affirmation=true_of_every_run)
