"""Claims on whole values: signed zeros, infinities and NaNs, rounding modes, and `implements`."""
import math
from fractions import Fraction

from programs import DIRECTED, FUSED, LEVELS, MODES, Input, Program, family, kernel, pinned_mode
from values import FLOAT, GREATEST_EXPONENT, REALS, enclose, is_negative, number, rounded, ulp

NEARLY_ALL = [*LEVELS, *DIRECTED, *DIRECTED, *FUSED, "-O2 -mfpmath=387", "-O2 -m32",
              "-O2 -fno-math-errno", "-O2 -fno-signed-zeros", "-O2 -ffast-math"]


def description(name, value):
    """All that there is to say of a value, but for the sign of a NaN."""
    if value != value:
        return f"isnan({name})"
    size = f"isinf({name})" if abs(value) == math.inf else \
        f"isfinite({name}) /\\ {name} = {number(value)}"
    return f"({size} /\\ {'' if is_negative(value) else 'not '}signbit({name}))"


def from_shown(value):
    return float(value) if isinstance(value, str) else value


def edge(d, kind):
    top = Fraction(2) ** GREATEST_EXPONENT[kind]
    size = d.one(0.0, 0.0, math.inf, math.nan, 1, 1, 2, d.real(kind), d.real(kind), ulp(kind, 0),
                 d.randint(2, 5) * ulp(kind, 0), 2 / top, top, 2 * top - ulp(kind, top),
                 ulp(kind, top) / 2, d.real(kind, 1, 2) * top / 4, Fraction(d.randint(1, 7), 2))
    return d.one(size, -size)


def described(kind, name, value):
    return Input(f"{kind} {name}", kind.literal(value), description(name, value))


@family(NEARLY_ALL, weight=3)
def whole_values(d):
    """Operations at the ends of a format, with the sign and the class of their result."""
    kind = d.choice(REALS)
    first = edge(d, kind)
    inputs = [described(kind, "a", first),
              described(kind, "b", d.one(first, -first, edge(d, kind), edge(d, kind)))]
    names, lines = ["a", "b"], []
    for name in ["t0", "t1"][:d.one(0, 0, 1, 2)] + ["y"]:
        a, b, c = d.choice(names[-2:]), d.choice(names), d.choice(names)

        def libm(*functions):
            return "__builtin_" + kind.function(d.choice(functions))

        text = d.one(*(f"{a} {operator} {b}" for operator in "+-*/+-*/"), f"-{a}", f"(float){a}",
                     f"{a} * {b} {d.one('+', '-')} {c}", f"{libm('fma')}({a}, {b}, {c})",
                     f"{libm('sqrt', 'fabs', 'floor', 'ceil', 'trunc', 'round', 'rint')}({a})",
                     f"{libm('fmin', 'fmax')}({a}, {b})",
                     f"{a} {d.one('<', '>=', '!=')} {b} ? {c} : -1",
                     f"{a} {d.choice('+-*')} {d.one('0', '-0.0f', '1')}",
                     f"{libm('ldexp')}({a}, {d.randint(-300, 300)})",
                     f"{libm('copysign')}({a}, {b} == {b} ? {b} : 1)")
        lines.append(f"{kind} {name} = {text};")
        names.append(name)
    inputs, setup = pinned_mode(d, inputs)
    program = kernel(d, kind, inputs, "\n".join(lines), setup=setup, determined=False,
                     overflows=True,
                     # C lets the least of two zeros be either.
                     unspecified="_fm" in "".join(lines))
    subject = program.subjects[0]
    program.opposite = lambda y: f"not {description(subject, from_shown(y))}"
    if not {"-ffast-math", "-fno-signed-zeros"} & set(d.flags):
        program.affirmation = lambda y: description(subject, from_shown(y))
    return program


@family([*DIRECTED, "-O2 -frounding-math -fno-trapping-math"])
def mode_changes(d):
    """The function changes the rounding mode. GCC may move arithmetic across the change."""
    kind = d.choice(REALS)
    before = f"{d.linkage()} void $set(int m) {{ fesetround(m); }}\nint $unknown(int m);"
    outside = "int $unknown(int m) { return fesetround(m); }"
    for mode, name in MODES.items():
        promise = d.one(f"@MODE({mode})", f"result = 0 -> @MODE({mode})")
        before += f"\n#pragma gappa ensures {promise}\nint $to_{mode}(void);"
        outside += f"\nint $to_{mode}(void) {{ return fesetround({name}); }}"
    in_register = "__builtin_ia32_ldmxcsr((__builtin_ia32_stmxcsr() & ~0x6000) | m << 3)"
    before += f"\n#pragma gappa ensures result = 1\n{d.linkage()} int $direct(int m)\n{{\n" \
        f"#ifdef __SSE__\n{in_register};\n#endif\nreturn 1;\n}}"

    def change():
        mode = d.one(*MODES)
        return d.one("fesetround({});", "$set({});", "if (b > 0) fesetround({});", "$unknown({});",
                     "$direct({});", f"$to_{mode}();", f"if ($to_{mode}()) a = 42;").format(
                         MODES[mode])

    inputs, setup = pinned_mode(d, [d.input(kind, "a"), d.input(kind, "b")])
    operation = d.one("a / b", "a * b", "a + b / 3", "(float)a",
                      f"__builtin_{kind.function('rint')}(a)")
    body = d.one(f"{change()}\n{kind} y = {operation};", f"{kind} y = {operation};\n{change()}",
                 f"{change()}\n{kind} y = {operation};\n{change()}",
                 f"{kind} t = {operation};\n{change()}\n{kind} y = ({operation}) - t;",
                 f"{kind} y = 0;\nfor (int i = 0; i < 2; i++) {{\ny = {operation};\n{change()}\n}}")
    return kernel(d, kind, inputs, body, before, setup, unspecified=True, outside=outside,
                  shared="#include <fenv.h>")


FUNCTIONS = dict.fromkeys("exp exp2 exp10 expm1 log log2 log10 log1p sin cos tan asin acos atan "
                          "sinh cosh tanh erf cbrt sqrt asinh acosh atanh erfc lgamma "
                          "tgamma".split(), 1) | dict.fromkeys(["pow", "atan2", "hypot", "fmod"], 2)
# The relative error allowed to glibc's long double functions.
MARGIN = Fraction(1, 2**58)


def reference_value(reference, kind, mode):
    """The result that IEEE 754 asks for, or None if the reference is too near a boundary."""
    if isinstance(reference, float) or reference == 0:
        return reference if mode == "ne" else None
    low, high = (rounded(reference * (1 + side * MARGIN), kind, mode) for side in (-1, 1))
    return low if low == high else None


def another_value(d, kind, value):
    if isinstance(value, float) or value == 0:
        return d.one(0.0, 1, math.inf) if value != value else d.one(-float(value), math.nan, 1)
    return d.one(rounded(value * (1 + MARGIN), kind, "up" if value > 0 else "dn"),
                 rounded(value * (1 - MARGIN), kind, "zr"), -value)


@family(["-O0", "-O2", "-O2 -frounding-math"], size=20, weight=2)
def implementations(d):
    """The run shows glibc's function in long double. The claim is that the value which this rounds
    to implements the function. The opposite is that it does not, or that another value does."""
    kind = d.one(FLOAT, FLOAT, *REALS)
    name = d.one(*FUNCTIONS, *[item for item in FUNCTIONS if FUNCTIONS[item] > 1] * 3)
    inputs = [described(kind, argument, d.one(edge(d, kind), d.real(kind, signed=True)))
              for argument in "ab"[:FUNCTIONS[name]]]
    claim = f"y implements {name}({', '.join(item.name for item in inputs)})"
    mode = d.one("ne", "ne", *MODES)
    given = [item.hypothesis for item in inputs]
    if "-frounding-math" in d.flags:
        given.append(f"@MODE({mode})")
    elif mode != "ne":
        claim += f" rounded {mode}"
    within, negated, away = mode == "ne" and d.chance(0.3), d.chance(0.3), d.randint(-2, 2)

    def about(reference, is_true):
        reference = from_shown(reference)
        value = reference_value(reference, kind, mode)
        if value is None:
            return None
        text = claim
        if within and isinstance(value, Fraction) and 0 < abs(value) < 2**100:
            value = rounded(value + away * ulp(kind, value), kind, "ne")
            error = abs(value - reference) / ulp(kind, reference)
            slack = Fraction(1, 16)
            if error < 2 * slack or rounded(reference, kind, "ne") == reference:
                return None
            text += f" within {number(enclose(error + (slack if is_true else -slack), 12)[0])} ulp"
        elif not is_true and negated:
            text = f"not ({claim})"
        elif not is_true:
            value = another_value(d, kind, value)
        return f"{description('y', value)} -> {text}"

    hypothesis = " /\\ ".join(given)
    code = f"{kind} $f({', '.join(item.declaration for item in inputs)}, {kind} y)\n{{\n" \
        f"#pragma gappa assume {hypothesis}\n#pragma gappa prove CLAIM\nreturn y;\n}}"
    run = f"long double {name}l({', '.join(['long double'] * len(inputs))});\n" \
        f"show({name}l({', '.join(item.argument for item in inputs)}));"
    return Program(code, run, [], affirmation=lambda shown: about(shown, True),
                   opposite=lambda shown: about(shown, False))
