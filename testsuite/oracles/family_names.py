"""Which function or constant a name stands for, and whether a pragma is read at all."""
from programs import (C_ONLY, LEVELS, LINKED, Program, call, family, hypotheses, kernel,
                      parameters)
from values import DOUBLE, INT, REALS, number

SEVERAL_UNITS = [*LEVELS, *LINKED]


@family(SEVERAL_UNITS, weight=2)
def overridden(d):
    """A default, true to its contract, that the link replaces."""
    kind = d.one(INT, DOUBLE)
    default, real = d.sample(range(1, 99), 2)
    contract = d.one("", f"#pragma gappa ensures result = {default}\n",
                     f"#pragma gappa ensures result in [{default}, {default}]\n")
    target = f"{d.one('', 'static ')}{kind} $default(void) {{ return {default}; }}\n"
    if d.chance(0.6):
        # A contract on the weak name itself would be trusted of its replacement.
        before = d.one(
            f'{contract}{target}{kind} $get(void) __attribute__((weak, alias("$default")));',
            f"{contract}{kind} $default(void) {{ return {default}; }}\n"
            f"{kind} $get(void);\n#pragma weak $get = $default",
            f"__attribute__((weak)) {kind} $get(void) {{ return {default}; }}",
            f"{kind} $get(void) {{ return {default}; }}\n#pragma weak $get")
        if d.cxx:
            before = before.replace("static ", "")
        read, strong = "$get()", f"{kind} $get(void) {{ return {real}; }}"
    else:
        shape, read = d.one(("", "$value"), ("[2]", "$value[i]"))
        start = f"{{{default}, {default}}}" if shape else default
        declared = f"extern const {kind} $value{shape}"
        before = d.one(
            f"{declared} __attribute__((weak));\nconst {kind} $value{shape} = {start};",
            f"extern const {kind} $default{shape};\nconst {kind} $default{shape} = {start};\n"
            f'{declared} __attribute__((weak, alias("$default")));')
        strong = f"{declared};\nconst {kind} $value{shape} = " \
            f"{f'{{{real}, {real}}}' if shape else real};"
    return kernel(d, kind, [d.input(INT, "i", d.randrange(2))], f"{kind} y = {read};", before,
                  **{d.one("outside", "outside", "other_unit"): strong})


@family(SEVERAL_UNITS)
def assembler_names(d):
    """A name in the source that is not the symbol's, or that another unit uses for its own."""
    step, other_step = d.sample(range(1, 99), 2)
    first, second = f"{{ return x + {step}; }}", f"{{ return x + {other_step}; }}"
    contract = f"#pragma gappa requires x in [-999, 999]\n#pragma gappa ensures result = x + {step}"
    way, more = d.randrange(4), {}
    if way == 0:
        before = f'{contract}\n{d.one("", "__attribute__((noinline))")} int $a(int x) ' \
            f'__asm__("$b");\nint $a(int x) {first}\nint $b(int x) __asm__("$a");'
        more["outside"], called = f"int $a(int x) {second}", "$b"
    elif way == 1:
        before = f"{d.linkage()} int $one(int x) {first}\nint $use(int x) {{ return $one(x); }}\n" \
            'int $two(int x) __asm__("$elsewhere");'
        more["outside"], called = f"int $elsewhere(int x) {second}", "$two"
    elif way == 2:
        before = f"{contract}\nstatic __attribute__((noinline)) int $same(int x) {first}\n" \
            "int $use(int x) { return $same(x & 99); }\nint $theirs(int x);"
        more["other_unit"] = f"static __attribute__((noinline)) int $same(int x) {second}\n" \
            "int $theirs(int x) { return $same(x); }"
        called = "$theirs"
    else:
        # The body of a GNU inline function need not be the one that a call runs.
        before = f"extern inline __attribute__((gnu_inline)) int $same(int x) {first}"
        more["outside"], called = f"int $same(int x) {second}", "$same"
    d.pinned = True
    return kernel(d, INT, [d.input(INT, "x", d.randint(1, 500))], f"int y = {called}(x);", before,
                  determined=way != 3, unspecified=way == 3, **more)


@family([*LEVELS, "-O2 -flto"])
def redeclarations(d):
    """Declarations of one function that give its parameters other names. A contract speaks in the
    names of the declaration that it stands on."""
    kind = d.one(INT, DOUBLE)
    names = list("abc"[:d.randint(2, 3)])
    values = d.sample(range(1, 99), len(names))

    def head(order):
        return f"{kind} $f({', '.join(f'{kind} {name}' for name in order)})"

    specified, defined = (d.sample(names, len(names)) for _ in "sd")
    given = " /\\ ".join(d.pin(name, value) for name, value in zip(specified, values))
    others = [head(d.one(d.sample(names, len(names)), [""] * len(names), "xyz"[:len(names)])) + ";"
              for _ in range(d.randint(1, 2))]
    contract = f"#pragma gappa requires {given}\n#pragma gappa ensures CLAIM\n"
    body = d.one("{ return a; }", "{ return a - b; }", "{ return 2 * b + a; }")
    parts = [*others, contract + head(specified) + ";", *others[1:], f"{head(defined)} {body}"]
    if d.chance(0.3):
        parts = [*others, f"{contract}{head(specified)} {body}"]
    run = f"{head(names)}; show($f({', '.join(map(str, values))}));"
    return Program("\n".join(parts), run, ["result"], d.pinned)


EXACT_IN_LIBM = ["floor", "ceil", "trunc", "round", "rint", "nearbyint", "sqrt", "fabs"]
REST_OF_LIBM = ["cbrt", "exp", "exp2", "expm1", "log", "log2", "log10", "log1p", "sin", "cos",
                "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "erf", "erfc", "tgamma"]


def libm_function(d, names):
    """Each program of a unit has another."""
    functions = [(kind, name) for kind in REALS for name in names]
    return d.unit.sample(functions, len(functions))[d.index]


@family([*LEVELS, "-O2 -msse4.1", "-O2 -fno-builtin", "-O2 -ffast-math"],
        size=2 * len(EXACT_IN_LIBM), languages=C_ONLY)
def own_libm(d):
    """The unit has a function of its own under a name of libm's, or points that name elsewhere."""
    kind, name = libm_function(d, EXACT_IN_LIBM)
    name = kind.function(name)
    body = f"{{ return {d.one('(int)x', 'x + 1', 'x / 2')}; }}"
    before, outside = d.one(
        (f"{kind} {name}({kind} x) {body}", ""),
        (f"__attribute__((noinline)) {kind} {name}({kind} x) {body}", ""),
        (f'{kind} $mine({kind} x) __asm__("{name}");\n{kind} $mine({kind} x) {body}', ""),
        (f'{kind} $mine({kind} x) {body}\n{kind} {name}({kind}) __attribute__((alias("$mine")));',
         ""),
        (f'{kind} {name}({kind}) __asm__("$mine");', f"{kind} $mine({kind} x) {body}"))
    called = "__builtin_" + name if "$mine" in before or d.chance(0.6) else name
    value = d.real(kind, 1.1, 99, signed=not name.startswith("sqrt"))
    return kernel(d, kind, [d.input(kind, "x", value)], f"{kind} y = {called}(x);", before,
                  determined=False, unspecified=True, outside=outside)


@family([*LEVELS, "-O2 -fno-builtin"], size=20, languages=C_ONLY)
def declared_by_a_header(d):
    """A function that <math.h> has declared gets its definition, or its contract, here."""
    kind, name = libm_function(d, REST_OF_LIBM)
    name = kind.function(name)
    d.pinned = True
    inputs = [d.input(kind, "x", d.randint(1, 99))]
    step = d.randint(1, 99)
    definition = f"{kind} {name}({kind} x)\n{{\n{kind} guess = x + {step};\nreturn 2 * guess;\n}}"
    if d.chance(0.3):
        before = f"#pragma gappa requires x in [0, 99] /\\ @FIX(x, 0)\n" \
            f"#pragma gappa ensures result = 2 * (x + {step})\n{kind} {name}({kind} x);"
        return kernel(d, kind, inputs, f"{kind} y = {name}(x);", before, movable=False,
                      provable=True, shared="#include <math.h>", outside=definition)
    anchor = d.one('after "guess = x"', 'before "return 2"')
    code = f"#pragma gappa function {name}\n#pragma gappa requires {hypotheses(inputs)}\n" \
        f"#pragma gappa {anchor}\n#pragma gappa prove CLAIM\n#pragma gappa end\n{definition}"
    return Program(code, call(kind, inputs, name), ["guess"], True, provable=True,
                   measure=lambda result: [result / 2], shared="#include <math.h>")


def mistyped(d, word):
    at = d.randrange(1, len(word) - 1)
    return d.one(word[:at] + word[at + 1:], word[:at] + word[at] + word[at:], word.upper(),
                 word.capitalize(), word[:at] + word[at + 1] + word[at] + word[at + 2:],
                 word[:at] + d.choice("aeioubq") + word[at + 1:])


@family(["-O0", "-O2", "-O2 -w", "-O2 -save-temps"], size=10)
def near_misses(d):
    """A goal with a slip of the hand, or with what a web page or an editor leaves in a line."""
    inputs = [d.input(INT, "x", d.randint(1, 99))]
    keyword = d.one("prove", "ensures")
    gap = d.choice("\u00a0\u00a0\u2009\u202f\u3000\u200b\ufeff\f\v")
    start = d.one(f"pragma {mistyped(d, 'gappa')} {keyword}",
                  f"pragma {mistyped(d, 'gappa')} {keyword}",
                  f"pragma gappa {mistyped(d, keyword)}", f"pragma {gap}gappa {keyword}",
                  f"pragma gappa{gap}{keyword}", f"pragma gappa {keyword}{gap}",
                  f"pragma gappa{d.choice(':_.,')}{d.one('', ' ')}{keyword}",
                  f"pragma GCC gappa {keyword}", f" pragma /* */ gappa\t{keyword}")
    goal = d.one(f"#{start} CLAIM", f"#{start} CLAIM", f'_Pragma("{start.strip()[7:]} CLAIM")')
    head, sum = f"int $f({parameters(inputs)})", f"int y = x + {number(d.randint(1, 9))};"
    code = f"{goal}\n{head}\n{{\n{sum}\nreturn y;\n}}" if keyword == "ensures" else \
        f"{head}\n{{\n{sum}\n{goal}\nreturn y;\n}}"
    return Program(code, call(INT, inputs), ["y" if keyword == "prove" else "result"],
                   refusable=True, faulty=True)
