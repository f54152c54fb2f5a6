"""Seeded random kernels, with their pragmas and inputs."""
import math
import random
from fractions import Fraction
from typing import NamedTuple


class Format(NamedTuple):
    name: str
    suffix: str | None  # Of its built-in functions, or None if the kernels call none.
    precision: int
    exponent_bits: int
    explicit_one: bool = False

    @property
    def max_exponent(self):
        return 2 ** (self.exponent_bits - 1) - 1

    def encode(self, value):
        """The bytes of the value, rounded toward zero, in hexadecimal."""
        size = abs(value)
        exponent = 1 - self.max_exponent
        if size:
            guess = size.numerator.bit_length() - size.denominator.bit_length()
            exponent = max(exponent, guess - (size < Fraction(2) ** guess))
        significand = int(size / Fraction(2) ** (exponent - self.precision + 1))
        field = exponent + self.max_exponent if significand >> (self.precision - 1) else 0
        stored = self.precision - (not self.explicit_one)
        bits = ((value < 0) << self.exponent_bits | field) << stored | significand % 2 ** stored
        return bits.to_bytes((stored + self.exponent_bits + 1) // 8, "little").hex()


HALF = Format("_Float16", None, 11, 5)
FLOAT = Format("float", "f", 24, 8)
DOUBLE = Format("double", "", 53, 11)
X87 = Format("long double", "l", 64, 15, True)
QUAD = Format("long double", "l", 113, 15)
FLOAT128 = Format("_Float128", None, 113, 15)

INTEGERS = ["int", "unsigned", "int", "unsigned", "long long", "unsigned long long", "short",
            "unsigned char", "signed char"]

# Statements, and what r0 + r1 should be. SPLIT and SHIFT depend on the format.
TRANSFORMS = [
    (["r0 = a + b", "t = r0 - a", "r1 = b - t"], "a + b"),
    (["r0 = a + b", "t = r0 - a", "u = r0 - t", "v = a - u", "w = b - t", "r1 = v + w"], "a + b"),
    (["t = a * SPLIT", "u = a - t", "r0 = u + t", "r1 = a - r0"], "a"),
    (["r0 = a * b", "r1 = FMA( a , b , - r0 )"], "a * b"),
    (["t = a * SPLIT", "ah = ( a - t ) + t", "al = a - ah", "u = b * SPLIT", "bh = ( b - u ) + u",
      "bl = b - bh", "r0 = a * b", "r1 = ( ( ( ah * bh - r0 ) + ah * bl ) + al * bh ) + al * bl"],
     "a * b"),
    (["r0 = a / b", "r1 = FMA( - r0 , b , a )"], "r0 + a - r0 * b"),
    (["r0 = SQRT( a )", "r1 = FMA( - r0 , r0 , a )"], "r0 + a - r0 * r0"),
    (["t = a + SHIFT", "r0 = t - SHIFT", "r1 = a - r0"], "a"),
]

SERIES = {
    "exp": lambda k: 1 / math.factorial(k),
    "expm1": lambda k: (k > 0) / math.factorial(k),
    "sin": lambda k: k % 2 * (-1) ** (k // 2) / math.factorial(k),
    "cos": lambda k: (1 - k % 2) * (-1) ** (k // 2) / math.factorial(k),
    "sinh": lambda k: k % 2 / math.factorial(k),
    "log1p": lambda k: -(-1) ** k / k if k else 0,
    "atan": lambda k: k % 2 * (-1) ** (k // 2) / k if k else 0,
    "exp2": lambda k: math.log(2) ** k / math.factorial(k),
}


def literal(value):
    """A dyadic number, as a pragma writes it."""
    if value.denominator > 1:
        return f"{value.numerator}b-{value.denominator.bit_length() - 1}"
    twos = (value.numerator & -value.numerator).bit_length() - 1 if value else 0
    return f"{value.numerator >> twos}b{twos}"


class Kernel:
    """void kernel_N(T a, T b, T c, int n, T *out), which stores r0 and r1."""

    def __init__(self, number, seed, formats):
        self.number = number
        self.random = random.Random(seed)
        self.format = self.random.choice([FLOAT, DOUBLE] * 3 + formats)
        self.type = self.format.name
        self.ranges = {name: self.draw_range() for name in "abc"}
        self.count_range = self.random.choice([(0, 7), (-5, 5), (0, 1000), (-2**15, 2**15),
                                               (-2**31, 2**31 - 1), (1, 31)])
        self.floats, self.integers = ["a", "b", "c"], ["n"]
        self.preamble, self.body, self.goals = [], [], []
        families = [self.arithmetic, self.arithmetic, self.polynomial]
        if self.format.suffix is not None:
            families += [self.transform, self.transform, self.library, self.whole, self.whole]
        self.family = self.random.choice(families)
        self.family()

    def draw_range(self):
        top = self.format.max_exponent
        scale = self.random.choice([0] * 9 + [self.random.randint(-4, 4), min(top // 4, 20),
                                              -top // 2, -top, top // 2 - 2])
        ends = self.random.choice([(16, 32), (8, 32), (-16, 16), (0, 16), (1, 160), (-48, -16),
                                   sorted(self.random.sample(range(-64, 65), 2))])
        return tuple(Fraction(end, 16) * Fraction(2) ** scale for end in ends)

    def pick(self, *choices):
        return self.random.choice(choices)

    def call(self, function, *arguments):
        return f"__builtin_{function}{self.format.suffix}({', '.join(arguments)})"

    def constant(self):
        value = self.pick(0.5, 1.0, 2.0, 3.0, 0.1, 1 / 3, 0.75, self.random.uniform(-4, 4))
        return f"({self.type}){value.hex()}"

    def operand(self, names=None):
        names = names or self.floats
        return names[-1] if self.random.random() < 0.4 else self.random.choice(names)

    def either(self):
        return self.constant() if self.random.random() < 0.25 else self.random.choice(self.floats)

    def define(self, expression, integer_type=None):
        names = self.integers if integer_type else self.floats
        name = f"{'i' if integer_type else 'v'}{len(names)}"
        self.body.append(f"{integer_type or self.type} {name} = {expression};")
        names.append(name)
        return name

    # Statements

    def operation(self):
        x, y, z = self.operand(), self.either(), self.either()
        other = self.pick("float", "double", "long double")
        self.define(self.pick(f"{x} + {y}", f"{x} - {y}", f"{x} * {y}", f"{x} * {y} + {z}",
                              f"{z} - {x} * {y}", f"-({x} * {y}) - {z}", f"({x} + {y}) - {x}",
                              f"{x} / {self.constant()}", f"{y} / ({x} * {x} + 1)",
                              f"({other}){x} * ({other}){y}", f"({self.type})n * {x}"))

    def library_call(self):
        x, y, z = self.operand(), self.either(), self.either()
        whole = self.pick("floor", "ceil", "trunc", "round", "rint", "nearbyint", "roundeven",
                          "lrint", "lround")
        self.define(self.pick(self.call(whole, x), f"{x} - {self.call(whole, x + ' * 4')} / 4",
                              self.call("sqrt", self.call("fabs", x)), self.call("fma", x, y, z),
                              self.call(self.pick("copysign", "fmin", "fmax"), x, y),
                              self.call("ldexp", x, self.pick("3", "-7", "n & 7"))))

    def integer_operation(self):
        i, j = self.operand(self.integers), self.random.choice(self.integers)
        k, shift = self.pick(1, 3, 7, 10, 255, 1000, 0x3ff0, 12345), self.random.randint(1, 20)
        self.define(self.pick(f"{i} + {k}u", f"(unsigned){i} - {j}", f"{i} * {k}u",
                              f"{i} >> {shift}", f"(unsigned){i} << {shift}",
                              f"{i} & {k}", f"{i} | {k}", f"{i} ^ {j}",
                              f"{i} / {k}", f"{i} % {k}", f"~{i}", f"{i} < {j} ? {i} : {j}",
                              f"((long long)(short){i} * (short){j}) >> {shift}",
                              f"__builtin_{self.pick('clz', 'ctz', 'popcount')}({i} | 64)",
                              f"(int)({self.pick('a', 'b')} * {k})"),
                    self.random.choice(INTEGERS))
        self.define(f"{self.operand()} {self.pick('+', '*')} ({self.type}){self.integers[-1]}")

    def bit_cast(self):
        if self.format not in (FLOAT, DOUBLE):
            return self.operation()
        word = "unsigned" if self.format == FLOAT else "unsigned long long"
        stored, bias, u = self.format.precision - 1, self.format.max_exponent, f"u{len(self.body)}"
        self.body.append(f"union {{ {self.type} value; {word} bits; unsigned half[2]; }} {u} = "
                         f"{{{self.operand()}}};")
        one, cut = f"(({word})1 << {stored})", self.random.randint(1, stored)
        self.define(self.pick(f"({u}.bits >> {stored} & {2 * bias + 1}) - {bias}",
                              f"{u}.bits >> {stored - 3} & 7", f"{u}.half[0] & 255"), "int")
        self.body.append(self.pick(f"{u}.bits = ({u}.bits & ({one} - 1)) | {bias} * {one};",
                                   f"{u}.bits = {u}.bits >> {cut} << {cut};", f"{u}.bits += {one};",
                                   f"{u}.bits ^= {2 * bias + 2} * {one};", f"{u}.half[0] &= ~15u;"))
        return self.define(f"{u}.value + {self.pick('0', self.integers[-1])}")

    def table(self):
        name, size = f"table_{self.number}_{len(self.body)}", self.pick(2, 4, 8)
        entries = ", ".join(self.constant() for _ in range(size))
        self.preamble.append(f"static const {self.type} {name}[] = {{{entries}}};")
        index = self.pick(self.operand(self.integers), "(int)(a * 4)")
        self.define(f"{name}[{index} & {size - 1}] {self.pick('*', '-')} {self.operand()}")

    def branch(self):
        x, y, i = self.operand(), self.either(), self.operand(self.integers)
        test = self.pick(f"{x} < {y}", f"{x} >= {y}", f"!({x} > {y})", f"{x} == {y}", f"{i} & 2",
                         f"(unsigned){i} - 2 < 3", f"{x} > 0 && {i} != 1")
        v = self.define(self.either())
        self.body.append(self.pick(
            f"if ({test}) {v} = {x} * {y}; else {v} -= {x};", f"if ({test}) {v} = {x} + {y};",
            f"{v} = {test} ? {x} : -{x};", f"for (int k = 0; k < 3; k++) {v} = {v} * {y} + {x};",
            f"switch ({i} & 3) {{ case 0: {v} = {x}; break; case 2: {v} *= {y}; "
            f"default: {v} += {x}; }}"))

    # Families

    def compose(self, *statements):
        for _ in range(self.random.randint(2, 6)):
            self.random.choice(statements)()
        self.body.append(f"{self.type} r0 = {self.floats[-1]}, r1 = {self.pick(*self.floats[3:])};")
        self.goals = ["r0 in ?", self.pick("r1 - r0 in ?", "r1 in ?", "r1 - exact(r1) in ?"),
                      f"r0 {self.pick('-', '-', '-/')} exact(r0) in ?"]

    def arithmetic(self):
        self.compose(self.operation)

    def library(self):
        self.compose(self.operation, self.library_call, self.library_call)

    def whole(self):
        self.compose(self.operation, self.integer_operation, self.bit_cast, self.table, self.branch)

    def polynomial(self):
        function = self.random.choice(sorted(SERIES))
        radius = Fraction(1, self.pick(2, 8, 64))
        self.ranges["a"] = (self.pick(-radius, Fraction(0), radius / 4), radius)
        horner = "0"
        for k in range(self.random.randint(2, 8), 0, -1):
            horner = f"({self.type}){float(SERIES[function](k)).hex()} + a * ({horner})"
        self.body.append(f"{self.type} r1 = {horner}, r0 = {int(SERIES[function](0))} + a * r1;")
        self.goals = [f"r0 - {function}(a) in ?", f"r0 -/ {function}(a) in ?",
                      "r1 - exact(r1) in ?"]

    def transform(self):
        steps, total = self.random.choice(TRANSFORMS)
        words = [step.split() for step in steps]
        if self.random.random() < 0.5:
            self.spoil(words)
        precision = self.format.precision
        meaning = {"SPLIT": f"({self.type}){2 ** ((precision + 1) // 2) + 1}.0L",
                   "SHIFT": f"({self.type})0x1.8p{precision - 1}",
                   "FMA(": self.call("fma")[:-1], "SQRT(": self.call("sqrt")[:-1]}
        for step in words:
            self.body.append(f"{self.type} {' '.join(meaning.get(word, word) for word in step)};")
        self.goals = [f"r0 + r1 - ({total}) in ?", "r1 in ?", f"r0 + r1 = {total}"]

    def spoil(self, words):
        """Changes one operand or one sign."""
        line = self.random.randrange(len(words))
        known = ["a", "b"] + [step[0] for step in words[:line]]
        places = [i for i, word in enumerate(words[line]) if i > 1 and word in known + ["+", "-"]]
        place = self.random.choice(places)
        word = words[line][place]
        words[line][place] = {"+": "-", "-": "+"}.get(word) or self.pick(*known)

    # Output

    def source(self):
        t, number = self.type, self.number
        ranges = [f"{name} in [{literal(low)}, {literal(high)}]"
                  for name, (low, high) in self.ranges.items()]
        ranges.append("n in [%d, %d]" % self.count_range)
        return "\n".join([
            *self.preamble,
            f"__attribute__((noipa)) void kernel_{number}({t} a, {t} b, {t} c, int n, {t} *out)",
            "{", "#pragma gappa assume " + " /\\ ".join(ranges),
            *(f"  {statement}" for statement in self.body),
            *(f"#pragma gappa prove {goal}" for goal in self.goals),
            "  out[0] = r0;", "  out[1] = r1;", "}",
            f"static void call_{number}(const {t} *a, const {t} *b, const {t} *c, int n, {t} *out)",
            f"{{ kernel_{number}(*a, *b, *c, n, out); }}", ""])

    def draw_value(self, low, high):
        share = Fraction(self.random.getrandbits(120), 2 ** 120)
        inside = low + (high - low) * share
        small = max(-low, high) * self.pick(1, -1) / 2 ** self.random.randint(0, 40)
        value = self.pick(inside, inside, inside, inside, low, high, small * share, small,
                          low + (high - low) * self.random.randint(0, 16) / 16)
        return value if low <= value <= high else inside

    def inputs(self, count, modes, flushes):
        """Lines for driver.c."""
        for _ in range(count):
            values = [self.format.encode(self.draw_value(*self.ranges[name])) for name in "abc"]
            n = self.pick(*self.count_range, *[self.random.randint(*self.count_range)] * 6)
            machine = f"{self.random.randrange(modes)} {self.random.randrange(1 + flushes)}"
            yield f"{self.number} {machine} {' '.join(values)} {n}\n"


def unit_source(kernels):
    entries = "".join(f"  {{sizeof({k.type}), (void (*)(void))call_{k.number}}},\n"
                      for k in kernels)
    return ("".join(kernel.source() for kernel in kernels)
            + "const struct { __SIZE_TYPE__ size; void (*call)(void); } entries[] = {\n"
            + entries + "};\n")
