"""What only C++ has. The other families are compiled as C++ too."""
from programs import CXX_ONLY, LEVELS, LINKED, Program, family, kernel
from values import DOUBLE, FLOAT, INT, UNSIGNED_OF

SETTINGS = [*LEVELS, *LINKED]


def cxx_kernel(d, kind, before, body, **more):
    """The driver is C, so it calls the function by its plain name."""
    d.pinned = True
    program = kernel(d, kind, [d.input(kind, "x", d.randint(1, 99))], body, **more)
    program.code = f'{before}\nextern "C" {{\n{program.code}\n}}'
    return program


def adding(d, step):
    """A true contract for a function that adds the step to x, or none."""
    return d.one("", *[f"\n#pragma gappa requires x in [0, 999] /\\ @FIX(x, 0)\n"
                       f"#pragma gappa ensures result = x + {step}\n"] * 3)


@family(SETTINGS, languages=CXX_ONLY)
def namesakes(d):
    """Two functions with one name. The run calls the one that has no contract, or another."""
    kind = d.one(INT, DOUBLE)
    first, second = d.sample(range(1, 99), 2)
    apart = d.one("", "__attribute__((noinline))")

    def function(step, name="$g", more="", prefix="", qualifier="", contract=True):
        return f"{adding(d, step) * contract}{prefix} {apart} {kind} {name}({kind} x{more}) " \
            f"{qualifier} {{ return x + {step}; }}\n"

    def pair(**other):
        return function(first) + function(second, contract=d.chance(0.5), **other)

    before, calls = d.one(
        (pair(more=", long"), ["$g(x)", "$g(x, 0)"]),
        (f"namespace $a {{\n{function(first)}}}\nnamespace $b {{\n{function(second)}}}",
         ["$a::$g(x)", "$b::$g(x)"]),
        (f"struct $S {{\n{pair(qualifier='const')}}};",
         ["$S().$g(x)", "static_cast<const $S &>($S()).$g(x)"]),
        (f"struct $A {{\n{function(first)}}};\nstruct $B : $A {{\n{function(second)}}};",
         ["$B().$g(x)", "$B().$A::$g(x)"]),
        (function(first, prefix="template <int N>") + function(second, "$g<1>", "", "template <>"),
         ["$g<0>(x)", "$g<1>(x)", "($g<1>(x), $g<2>(x))"]),
        (f"template <class T> struct $S {{\n{function(first, prefix='static')}}};\n"
         f"template <> struct $S<char> {{\n{function(second, prefix='static')}}};",
         ["$S<int>::$g(x)", "$S<char>::$g(x)"]))
    return cxx_kernel(d, kind, before, f"{kind} y = {d.choice(calls)};")


@family(SETTINGS, languages=CXX_ONLY)
def virtual_calls(d):
    """The base class has the contract, and the object's own class has another body."""
    kind = d.one(INT, DOUBLE)
    first, second = d.sample(range(1, 99), 2)
    base = f"struct $Base {{{adding(d, first)} virtual {kind} g({kind} x) " \
        f"{{ return x + {first}; }}\nint tag = 1; }};\n"
    derived = f"struct $Pad {{ virtual void pad() {{}} }};\n" \
        f"struct $Derived : {d.one('', '$Pad, ', 'virtual ')}$Base {{ " \
        f"{kind} g({kind} x) override " \
        f"{{ return x + {second}; }} }};\n$Base &$make() {{ static $Derived one; return one; }}\n"
    called = d.one("$make().g(x)", "$through($make(), x)", "($make().*&$Base::g)(x)",
                   "$make().$Base::g(x)")
    helper = f"{d.linkage()} {kind} $through($Base &b, {kind} x) {{ return b.g(x); }}"
    body = f"{kind} y = {called};"
    if d.chance(0.5):
        return cxx_kernel(d, kind, base + derived + helper, body, determined=False)
    return cxx_kernel(d, kind, f'#include "$.h"\n$Base &$make();\n{helper}', body,
                      determined=False, header=base, other_unit=f'#include "$.h"\n{derived}')


@family(SETTINGS, size=20, languages=CXX_ONLY)
def exceptions(d):
    """A callee that throws has not kept its `ensures`, and destructors run on the way out."""
    kind = d.one(INT, DOUBLE)
    early, late, cleaned = d.sample(range(1, 99), 3)
    limit = d.one(0, 0, 50)
    contract = d.one("", f"#pragma gappa ensures *out = {late}\n",
                     f"#pragma gappa ensures not x > {limit}\n")
    head = f"void $risky({kind} x, {kind} *out)"
    body = f"{{ *out = {early}; if (!(x <= {limit})) throw {early}; *out = {late}; }}"
    before, more = f"{contract}{d.linkage()} {head} {body}", {}
    if d.chance(0.4):
        before, more = f"{contract}{head};", {"other_unit": f"{head} {body}"}
    before += f"\nstruct $Guard {{ {kind} *p; ~$Guard() {{ *p += {cleaned}; }} }};\n" \
        f"{d.linkage()} void $guarded({kind} x, {kind} *out) {{ $Guard g{{out}}; $risky(x, out); }}"
    attempt = d.one("$risky(x, &v);", "$guarded(x, &v);", "$Guard g{&v}; $risky(x, &v);",
                    "for (int i = 0; i < 2; i++) { $risky(x, &v); v++; }")
    handler = d.one("(...) {}", "(int thrown) { v += thrown; }", "(...) { v += x; }")
    return cxx_kernel(d, kind, before,
                      f"{kind} v = 0;\ntry {{ {attempt} }} catch {handler}\n{kind} y = v;", **more)


@family(SETTINGS, size=30, languages=CXX_ONLY)
def references(d):
    """Objects under other names: references, captures, members and the library's wrappers."""
    kind = d.one(INT, FLOAT, DOUBLE)
    step = d.randint(1, 99)
    bits = UNSIGNED_OF[64 if kind == DOUBLE else 32]
    before = f"struct $Sum {{\n{kind} total;\nmutable int reads = 0;\n" \
        f"$Sum({kind} x) : total(x + {step}) {{}}\n" \
        f"$Sum(const $Sum &o) : total(o.total + 1) {{}}\n" \
        f"{kind} get() const {{ reads++; return total; }}\n" \
        f"$Sum &operator+=(const {kind} &v) {{ total += v; total += v; return *this; }}\n}};\n" \
        f"{d.linkage()} {kind} $both({kind} &a, const {kind} &b) {{ a = {step}; return b; }}\n" \
        f"{d.linkage()} $Sum $copied($Sum s) {{ return s; }}\n" \
        f"constexpr std::array<{kind}, 3> $table = {{{step}, {step + 5}, {step + 7}}};\n" \
        f"static {kind} $late() {{ static volatile {kind} v = {step}; return v; }}\n" \
        f"const {kind} $started = $late();"
    body = d.one(
        f"{kind} v = x, w = 3;\n{kind} y = $both(v, {d.one('v', 'w', 'v + 0')});",
        f"{kind} v = x;\nauto f = [{d.one('&', '=')}] {{ return v; }};\n"
        f"v += {step};\n{kind} y = f();",
        f"auto f = [x]() mutable {{ return x += {step}; }};\nf();\n{kind} y = f();",
        f"$Sum s(x);\ns += {d.one('s.total', 'x')};\n{kind} y = s.get() + s.reads;",
        f"$Sum s(x);\n{kind} y = $copied(s).get();", f"{kind} y = $table[(int)x % 3];",
        f"{kind} y = std::bit_cast<{kind}>(std::bit_cast<{bits}>(x) ^ {step});",
        f"{kind} y = $started + x;", f"{kind} v[2] = {{x, 1}};\nauto &[a, b] = v;\nb = a;\n"
        f"{kind} y = v[1];", f"$Sum s(x);\n{kind} $Sum::*m = &$Sum::total;\ns.*m += 1;\n"
        f"{kind} y = s.total;")
    return cxx_kernel(d, kind, before, body, shared="#include <array>\n#include <bit>")


@family(SETTINGS, size=20, languages=CXX_ONLY)
def goals_in_instances(d):
    """A goal in a template, a lambda or a special member is owed wherever that runs."""
    kind = d.one(INT, DOUBLE)
    step, x = d.randint(1, 99), d.randint(1, 99)

    def goal(result, added):
        return f"\n#pragma gappa assume x = {x}\n{result} y = x + {added};\n" \
            "#pragma gappa prove CLAIM\n"

    before, called = d.one(
        (f"template <class T, int N> T $g(T x) {{{goal('T', 'N')}return y; }}",
         f"$g<{kind}, {step}>(x)"),
        (f"template <int N> struct $S {{ static {kind} g({kind} x) "
         f"{{{goal(kind, 'N')}return y; }} }};",
         f"$S<{step}>::g(x)"),
        (f"static auto $g = [](auto x) {{{goal('auto', step)}return y; }};", "$g(x)"),
        (f"struct $S {{ {kind} v; $S({kind} x) {{{goal(kind, step)}v = y; }} }};", "$S(x).v"),
        (f"struct $S {{ {kind} *p; ~$S() {{ {kind} x = *p;{goal(kind, step)}*p = y; }} }};",
         "({ { $S s{&x}; } x; })"),
        (f"constexpr {kind} $g({kind} x) {{{goal(kind, step)}return y; }}", "$g(x)"),
        (f"inline {kind} $g({kind} x) noexcept {{{goal(kind, step)}return y; }}", "$g(x)"))
    code = f'{before}\nextern "C" {kind} $f({kind} x) {{ return {called}; }}'
    return Program(code, f"{kind} $f({kind}); show($f({x}));", ["y"], True)
