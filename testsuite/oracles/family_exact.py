"""exact(), which Python's fractions compute for the run."""
from fractions import Fraction

from family_contracts import route
from family_loops import looped
from programs import LEVELS, LINKED, Program, call, family, hypotheses, kernel, parameters
from values import INT, REALS, enclose, number, rounded


def about_error(program, exact):
    """Makes the claim one on the error of the program's result."""
    subject = program.subjects[0]
    program.subjects = [f"{subject} - exact({subject})"]
    program.measure = lambda y: [y - exact]
    return program


@family([*LEVELS, "-O2 -mfma", "-O2 -flto"], size=20)
def drift(d):
    """Rounding errors add up over a loop, and exact() sees them all."""
    kind = d.choice(REALS)
    step = d.real(kind, 0.01, 0.9)
    if d.chance(0.6):
        count = d.one(d.randint(70, 400), d.randint(5000, 100_000))
        update, exact = f"y += {kind.literal(step)};", count * step
        invariant = f"y in [0, {number(enclose(step * Fraction(9, 8), 8)[1])} * i]"
    else:
        count, decay = d.randint(70, 300), 1 - Fraction(1, 2 ** d.randint(4, 9))
        update = f"y = y * {kind.literal(decay)} + {kind.literal(step)};"
        exact = step * (1 - decay**count) / (1 - decay)
        invariant = f"y in [0, {number(1 / (1 - decay))}]"
    d.pinned = d.chance(0.5)
    inputs = [d.input(INT, "n", count)]
    inputs[0] = inputs[0]._replace(hypothesis=f"{inputs[0].hypothesis} /\\ n >= 1")
    bound = d.one("n", "n", count) if count < 400 else "n"
    # With the denial in the invariant, it is the error on leaving the last iteration.
    in_loop = d.chance(0.3)
    claim = "#pragma gappa prove CLAIM"
    loop = looped(d, bound,
                  f"#pragma gappa invariant {invariant}\n{update}" + f"\n{claim}" * in_loop)
    if in_loop and d.chance(0.5):
        loop = loop.replace("prove CLAIM", "invariant CLAIM")
    code = f"{kind} $f({parameters(inputs)})\n{{\n#pragma gappa assume {hypotheses(inputs)}\n" \
        f"{kind} y = 0;\n{loop}\n{claim * (not in_loop)}\nreturn y;\n}}"

    def less_error(y):
        error = abs(y - exact)
        return error and f"|y - exact(y)| <= {number(enclose(error * Fraction(7, 8), 8)[0])}"

    return Program(code, call(kind, inputs), [], opposite=less_error)


@family([*LEVELS, *LINKED, "-O2 -mfpmath=387"])
def exact_through_calls(d):
    """A callee loses low bits. Whatever its contract, exact() goes into it."""
    kind = d.choice(REALS)
    x = d.real(kind, 1, 2)
    shift = 2 ** d.randint(kind.bits - 8, kind.bits + 2)
    big = kind.literal(shift)
    lossy = f"{{ volatile {kind} sum = x + {big}; return sum - {big}; }}" if d.chance(0.2) else \
        f"{{ return (x + {big}) - {big}; }}"
    contract = d.one("", *["#pragma gappa requires x in [1b-2, 4]\n#pragma gappa ensures "
                           f"{text}\n" for text in (
                               "result in [-16, 16]", "|result - x| <= 16",
                               "result in [-16, 16] /\\ exact(result) = x")])
    head, more = f"{kind} $g({kind} x)", {}
    if d.chance(0.3):
        before, more[d.one("outside", "other_unit")] = f"{contract}{head};", f"{head} {lossy}"
    else:
        before = f"{contract}{d.linkage()} {head} {lossy}"
    declarations, called = route(d, kind, direct=True)
    d.pinned = True
    scale = d.one(1, 1, 2, 3)
    # Given a constant, GCC may do the callee's roundings itself.
    called = called.replace("(x)", d.one("(x)", "(x)", kind.literal(x)))
    body = d.one(f"{kind} y = {called} * {scale};",
                 f"{kind} kept[2] = {{{called}, 0}};\n{kind} y = kept[x > 9] * {scale};")
    program = kernel(d, kind, [d.input(kind, "x", x)], body, f"{before}\n{declarations}",
                     determined="387" not in "".join(d.flags), **more)
    return about_error(program, scale * x)


@family([*LEVELS, "-O2 -mfma", "-O2 -flto", "-O3 -march=native"], weight=2)
def exact_on_the_way(d):
    """A rounded value goes where the optimiser may lose its history: behind a test that tells its
    value, into memory, or through arithmetic that it can do itself."""
    kind = d.choice(REALS)
    x, other = d.real(kind, 1, 2), d.real(kind, 1, 2)
    start = d.one("x", "x", "known")
    operator = d.choice("+*/")
    exact = {"+": x + other / 1024, "*": x * other, "/": x / other}[operator]
    operand = kind.literal(other / 1024 if operator == "+" else other)
    value = kind.literal(rounded(exact, kind, "ne"))
    before = f"{kind} $kept;\nstruct $box {{ int tag; {kind} v; }};\n" \
        f"{d.linkage()} {kind} $same({kind} v) {{ return v; }}\n" \
        f"{d.linkage()} struct $box $wrap({kind} v) {{ struct $box b = {{1, v}}; return b; }}"
    way = d.one("y = v;", f"y = v == {value} ? v : 0;",
                f"if (v != {value}) __builtin_abort();\ny = v;",
                f"if (v <= {value} && v >= {value}) y = v;", "$kept = v;\ny = $kept;",
                f"{{ volatile {kind} held = v; y = held; }}", "y = $same(v);", "y = $wrap(v).v;",
                "__builtin_memcpy(&y, &v, sizeof y);", "for (int i = 0; i < 3; i++) y = i ? y : v;",
                "y = (long double)v;", "y = -(-v * 2) / 2;",
                f"y = __builtin_{kind.function('fabs')}(v);")
    body = f"{kind} known = {kind.literal(x)};\n" \
        f"{kind} v = {start} {operator} {operand}, y = 0;\n{way}"
    d.pinned = True
    return about_error(kernel(d, kind, [d.input(kind, "x", x)], body, before), exact)
