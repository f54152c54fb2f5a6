"""Loops that are too long to unroll, and loops that GCC vectorises."""
from fractions import Fraction

from programs import FUSED, LEVELS, USUAL, Input, Program, family, kernel
from values import DOUBLE, FLOAT, I16, INT, REALS, U8, U16, U64, UNSIGNED, enclose


def looped(d, count, body):
    """A loop that runs the body so many times, with i counting from 0."""
    return d.one(f"for (int i = 0; i < {count}; i++) {{\n{body}\n}}",
                 f"int i = 0;\nwhile (i != {count}) {{\n{body}\ni++;\n}}",
                 f"int i = 0;\ndo {{\n{body}\n}} while (++i < {count});",
                 f"for (int i = 0;; i++) {{\nif (i >= {count}) break;\n{body}\n}}")


@family([*USUAL, "-O2 -funroll-loops", "-O3 -fwrapv"], weight=2, size=20)
def counters(d):
    """Counters that wrap, skip, stop early or feed each other."""
    kind = d.one(U8, U16, I16, UNSIGNED, UNSIGNED, U64)
    count = d.one(d.randint(2, 9), d.randint(60, 300), d.randint(4000, 70_000))
    step, stop = d.one(1, 2, 3, 255, -1, d.randint(1, 30_000)), d.randint(0, count)

    def statement():
        return d.one(f"y += {step};", f"y += {step};", "y += k;", "y += z;", "z += 1;", "z = y;",
                     f"if (i == {stop}) y = {d.randint(0, 99)};", f"if (i & 1) y += {step};",
                     f"if (i > {stop}) break;", "y = y * 3u + 1;", "y ^= i;",
                     f"if (y == {d.randint(0, 255)}) break;", "{ unsigned t = y; y = z; z = t; }",
                     f"for (int j = 0; j < {d.one('2', 'k')}; j++) y++;", "$total += 2;",
                     f"y = (unsigned char)(y + {step});", f"$bump(&y, {step});")

    inputs = [d.input(INT, "n", count), d.input(U8, "k", d.randint(1, 9))]
    before = f"unsigned $total;\n{d.linkage()} void $bump({kind} *p, int by) {{ *p += by; }}"
    loop = looped(d, "n", "\n".join(statement() for _ in range(d.randint(1, 3))))
    body = f"{kind} y = {d.one('k', 0, d.randint(0, 300))}, z = 1;\n$total = 0;\n{loop}\n" \
        f"{d.one('', '', 'y += z;', 'y += $total;')}"
    return kernel(d, kind, inputs, body, before)


@family([*LEVELS, "-O2 -fno-math-errno"], size=20)
def faults_on_the_way(d):
    """An early iteration makes a NaN or an infinity, and the loop only counts or flags it."""
    kind = d.choice(REALS)
    early = d.randint(1, 5)
    huge = kind.literal(2 ** (126 if kind == FLOAT else 1022))
    value = d.one(f"__builtin_{kind.function('sqrt')}(i - {early}.5f)",
                  f"1 / ({kind})(i - {early})",
                  f"{huge} * ({kind})(i < {early} ? 8 : 1)",
                  f"({kind})(i - {early}) / (i - {early})")
    test = d.one("__builtin_isnan(v) != 0", "v != v", "!__builtin_isfinite(v)", "v - v != 0",
                 "__builtin_isinf(v) != 0", "__builtin_isunordered(v, v)")
    note = d.one("y += {};", "y += {};", "y |= {};", "if ({}) y++;", "y += 1 + ({});",
                 "if ({}) y = i;").format(test)
    inputs = [Input(f"{kind} *out", "out"), d.input(INT, "n", d.randint(12, 99))]
    inputs[1] = inputs[1]._replace(hypothesis=f"{inputs[1].hypothesis} /\\ n >= 10")
    loop = looped(d, "n", f"{kind} v = {value};\n{d.one('out[i] = v;', '')}\n{note}")
    return kernel(d, INT, inputs, f"int y = 0;\n{loop}", setup=f"{kind} out[99];", determined=False,
                  overflows=True)


@family([*FUSED, "-O2 -mfma -mavx2", "-O3", "-Ofast -mfma"], size=20)
def vector_twins(d):
    """Alike statements, which GCC packs into vectors. It may keep a scalar copy for the pragma, and
    fuse only one of the two."""
    kind = d.choice(REALS)
    lanes = d.one(2, 4, 4) if kind == DOUBLE else d.one(4, 8)
    lane = d.one(0, d.randrange(lanes))
    x, v = d.real(kind, 1, 2), d.real(kind, 1, 2)
    z = -enclose(x * v * Fraction(d.randint(900, 999), 1000), kind.bits - 1)[0]
    every = range(lanes)
    lines = [f"{kind} x{i} = a[{i}], v{i} = b[{i}], z{i} = c[{i}];" for i in every]
    other = ", ".join(f"x{i} = a[{lanes + i}]" for i in every)
    lines.append(d.one("", f"if (flip) {other};", f"if (flip) {other};",
                       f"for (int k = 0; k < flip; k++) {other}, a += {lanes};"))
    d.pinned = True
    pins = " /\\ ".join(d.pin(f"{name}{lane}", value) for name, value in zip("xvz", (x, v, z)))
    lines.append(f"#pragma gappa assume {pins}")
    sign = d.one("+", "+", "-")
    work = [f"{kind} p{i} = x{i} * v{i}, r{i} = p{i} {sign} z{i};" for i in every]
    if d.chance(0.8):
        work += [f"products[{i}] = p{i};" for i in every]
    work += [f"out[{i}] = r{i};" for i in every]
    # Ahead of the last lane's statement, a pragma cannot take its value from the vector.
    work.insert(d.one(lane + 1, d.randint(lane + 1, len(work))), "#pragma gappa prove CLAIM")
    lines += work
    head = f"void $f({kind} *__restrict out, {kind} *__restrict products, " + \
        "".join(f"const {kind} *__restrict {name}, " for name in "abc") + "int flip)"
    arrays = "".join(f"{kind} {name}[16] = {{[0 ... 15] = {kind.literal(value)}}};\n"
                     for name, value in zip("abc", (x, v, z)))
    run = f"{arrays}{kind} out[8], products[8]; {head};\n" \
        f"$f(out, products, a, b, c, 0); show(out[{lane}]);"
    return Program("\n".join([head, "{", *lines, "}"]), run, [f"r{lane}"], True)


@family(["-O2", "-O3", *FUSED, "-Ofast", "-Ofast -march=native", "-O3 -ffast-math -mavx2"], size=10)
def reductions(d):
    """Sums, products and extremes of an array, in whatever order GCC chose."""
    kind = d.one(FLOAT, DOUBLE, FLOAT, U8, I16)
    total = kind if kind.is_float else UNSIGNED
    values = [d.real(kind, 0.5, 2, signed=True) if kind.is_float else d.integer(kind)
              for _ in range(d.one(4, 7, 8, 16, 19))]
    entries = " /\\ ".join(d.pin(f"a[{k}]", value) for k, value in enumerate(values))
    update = d.one("y += a[i];", f"y += ({total})a[i] * a[i];", "y -= a[i];", "y *= a[i];",
                   f"y += ({total})a[i] * a[{len(values) - 1} - i];", "y = a[i] > y ? a[i] : y;",
                   "if (a[i] > 1) y += a[i];", "y += a[i] / 3;")
    body = f"{total} y = 1;\nfor (int i = 0; i < {len(values)}; i++) {update}"
    return kernel(d, total, [Input(f"const {kind} *a", "a", entries)], body,
                  setup=f"{kind} a[] = {{{', '.join(map(kind.literal, values))}}};")
