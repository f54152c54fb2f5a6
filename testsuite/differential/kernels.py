"""Random computations. Formats are mostly tiny, so that few samples meet ties, subnormals, powers
of two and the worst errors. Known algorithms come with small faults, which a prover that
recognises them too eagerly will miss."""
import math
import os
from fractions import Fraction

import reals
from model import Node, constant, ideal
from reals import two

TAYLOR = {
    "exp": lambda n: Fraction(1, math.factorial(n)),
    "expm1": lambda n: Fraction(n > 0, math.factorial(n)),
    "sin": lambda n: Fraction([0, 1, 0, -1][n % 4], math.factorial(n)),
    "cos": lambda n: Fraction([1, 0, -1, 0][n % 4], math.factorial(n)),
    "sinh": lambda n: Fraction(n % 2, math.factorial(n)),
    "log1p": lambda n: Fraction(-((-1) ** n), n) if n else 0,
    "atan": lambda n: Fraction([0, 1, 0, -1][n % 4], n or 1),
}

PLAIN_SHAPES = 5 * ["formula"] + 2 * ["two_sum"]
PLAIN_SHAPES += "two_product veltkamp remainder reduction newton double_word rounding_test".split()
EXTENDED_SHAPES = 2 * ["polynomial", "bits", "scaling"] + ["last_rounding", "distance"]


def floor(value):
    return Node("round", value, data=((None, 0), "dn"))


class Kernel:
    """`ranges` maps each input to its ends; `measures` holds (value,) and (value, reference);
    `claims` may or may not hold. GAPPA_SHAPE names the one method to build kernels with."""

    def __init__(self, rng, plain):
        self.rng, self.plain = rng, plain
        precision = rng.choice([2, 3, 3, 4, 4, 5, 5, 6, 8, 11, 24, 53])
        self.grid = (precision, rng.choice([None, -1074, -precision - rng.randint(-2, 6)]))
        self.way = rng.choice(["ne"] * 12 + reals.DIRECTIONS)
        self.fault_rate = rng.choice([0, 0, 0.1, 0.3])
        self.ranges, self.draws, self.facts, self.measures = {}, {}, [], []
        self.claims = []
        shapes = PLAIN_SHAPES + ([] if plain else EXTENDED_SHAPES)
        getattr(self, os.environ.get("GAPPA_SHAPE") or rng.choice(shapes))()

    def chance(self, probability):
        return self.rng.random() < probability

    def number(self):
        rng = self.rng
        size = rng.choice(
            [
                two(rng.randint(-5, 4)),
                Fraction(rng.randint(1, 40), 8),
                Fraction(1),
                Fraction(rng.randint(1, 300), 100),
                1 + two(-self.grid[0] + rng.randint(-1, 1)),
                1 - two(-self.grid[0] - rng.randint(0, 1)),
                Fraction(rng.randint(1, 9)),
            ]
        )
        return size * rng.choice([1, 1, -1])

    def ends(self):
        a, b = self.number(), self.number()
        return sorted(
            self.rng.choice(
                [
                    (a, b),
                    (a, b),
                    (a, 2 * a),
                    (0, a),
                    (-a, a),
                    (1, 2),
                    (a, a * 17 / 16),
                    (a / 64, a),
                    (a, a + abs(b) * two(2 - self.grid[0])),
                ]
            )
        )

    def input(self, ends=None, rounded=None):
        variable = Node("var", data=f"x{len(self.ranges)}")
        self.ranges[variable] = low, high = tuple(map(Fraction, ends or self.ends()))
        if rounded is None:
            rounded = not self.chance(self.fault_rate)
        value = Node("round", variable, data=(self.grid, "ne")) if rounded else variable
        if rounded and self.chance(0.15):
            value = variable
            self.facts.append(Node("FLT", value, data=self.grid[0]))
            if self.grid[1] is not None and not self.chance(self.fault_rate):
                self.facts.append(Node("FIX", value, data=self.grid[1]))
        bounded = self.rng.choice([value, value, variable])
        if low > 0 and self.chance(0.2):
            self.draws[variable] = lambda point, x: x * self.rng.choice([1, -1])
            bounded = abs(bounded)
        self.facts.append(Node("in", bounded, low, high))
        return value

    def near(self, reference, radius=None, absolute=False):
        """An input that is known only by its distance from the reference."""
        variable = Node("var", data=f"x{len(self.ranges)}")
        radius = radius or two(-self.rng.randint(0, self.grid[0] + 2))
        self.ranges[variable] = ends = self.rng.choice([(-radius, radius), (0 * radius, radius)])
        if absolute or self.chance(0.4):
            self.draws[variable] = lambda point, x: point[reference][0] + x
            self.facts.append(Node("in", variable if absolute else variable - reference, *ends))
        else:
            self.draws[variable] = lambda point, x: point[reference][0] * (1 + x)
            self.facts.append(
                self.rng.choice(
                    [
                        Node("relative", variable, reference, data=ends),
                        Node("in", (variable - reference) / reference, *ends),
                    ]
                )
            )
        return variable

    def round(self, x):
        rng, grid, way = self.rng, self.grid, self.way
        if not self.chance(self.fault_rate):
            return Node("round", x, data=(grid, way))
        wider = (grid[0] + rng.choice([-1, 1, 1, 2, grid[0]]), grid[1])
        options = [
            x,
            Node("round", x, data=(grid, rng.choice(reals.DIRECTIONS))),
            Node("round", x, data=(wider, way)),
            Node("round", Node("round", x, data=(wider, way)), data=(grid, way)),
            Node("round", x, data=((grid[0], -grid[0] + rng.randint(-3, 1)), way)),
            Node("round", x, data=((None, rng.randint(-6, 1)), rng.choice(reals.DIRECTIONS))),
        ]
        if x.kind in ("+", "-", "*"):
            options.append(Node("rel", x, data=((grid[0], rng.choice([None, None, -4])),)))
        if not self.plain:
            options += [
                Node("faithful", x, data=(grid,)),
                Node("optional", x, data=(grid, way)),
                Node("flush", Node("round", x, data=(grid, way)), data=rng.randint(-5, -1)),
            ]
        return rng.choice(options)

    def add(self, a, b):
        return self.round(self.rng.choice([a + b, a + b, b + a, a - -b]))

    def subtract(self, a, b):
        if self.chance(self.fault_rate / 5):
            a, b = b, a
        return self.rng.choice([self.round(a - b)] * 4 + [self.round(-b + a), -self.round(b - a)])

    def compare(self, computed, reference):
        self.measures += [(computed - reference,), (computed, reference)]
        if self.chance(0.3):
            self.measures += [((computed - reference) / reference,), (reference, computed)]
        if not self.plain and self.grid[1] is not None and self.chance(0.3):
            self.measures.append(
                (abs(computed - reference) / Node("ulp", reference, data=self.grid),)
            )

    def operation(self, a, b, c):
        rng = self.rng
        options = [
            a + b,
            a + b,
            a - b,
            a - b,
            a * b,
            a * b,
            a * a,
            a / b,
            a * b + c,
            -a,
            abs(a),
            Node("sqrt", rng.choice([a, abs(a), a * a + b * b])),
            a * self.number(),
            a + self.number(),
        ]
        if not self.plain and self.chance(0.35):
            options = [Node("call", a, data=rng.choice(sorted(reals.FUNCTIONS))) for _ in range(5)]
            options += [
                Node("pow", abs(a), b),
                a * Node("pi"),
                Node("select", Node("<", a, b), c, a),
                Node("select", Node("<=", a, self.number()), b, -b),
                Node("ulp", a, data=(self.grid[0], self.grid[1] or -20)),
            ]
        return rng.choice(options)

    def formula(self):
        rng = self.rng
        values = [self.input(rounded=self.chance(0.6)) for _ in range(rng.choice([1, 1, 2, 2, 3]))]
        if self.chance(0.3):
            values.append(self.near(rng.choice(values)))
        for _ in range(rng.randint(1, 6)):
            result = self.operation(rng.choice(values[-2:]), rng.choice(values), rng.choice(values))
            values.append(self.round(result) if self.chance(0.75) else result)
        self.compare(values[-1], ideal(values[-1]))
        self.compare(values[-1], rng.choice([*values[-1].args, rng.choice(values)]))
        self.measures += [(value,) for value in values[-3:]]

    def exact_sum(self, a, b):
        high = self.add(a, b)
        seen = self.subtract(high, a)
        low = self.subtract(b, seen)
        if self.chance(0.5):
            low = self.add(self.subtract(a, self.subtract(high, seen)), low)
        return high, low

    def exact_product(self, a, b):
        high = self.round(a * b)
        if self.chance(0.2 if self.grid[0] >= 8 else 0.7):
            return high, self.round(self.rng.choice([a * b - high, b * a + -high]))
        (ah, al), (bh, bl) = self.split(a), self.split(b)
        low = self.subtract(self.round(ah * bh), high)
        for product in (ah * bl, al * bh, al * bl):
            low = self.add(low, self.round(product))
        return high, low

    def split(self, x, shift=None):
        shift = shift or (self.grid[0] + 1) // 2 + (
            self.rng.choice([-1, 1]) if self.chance(self.fault_rate) else 0
        )
        scaled = self.round(x * (2**shift + 1))
        high = self.add(self.subtract(x, scaled), scaled)
        low = self.subtract(x, high)
        self.measures += [(high + low - x,), (low,), (high, x), (high,)]
        return high, low

    def pair(self, high, low, reference):
        self.compare(high + low, reference)
        self.measures += [(low,), (low / high,), (low - ideal(low),), (low + (high - reference),)]

    def two_sum(self):
        a, b = self.input(), self.input()
        if self.chance(0.3):
            self.facts.append(Node("<=", abs(b) - abs(a) * self.rng.choice([1, 1, 2, 4]), 0))
        self.pair(*self.exact_sum(a, b), a + b)
        self.compare(self.subtract(a, b), a - b)

    def veltkamp(self):
        self.way = self.rng.choice(["ne", "ne", self.way])
        x = self.input()
        high, low = self.split(x, self.rng.randint(1, self.grid[0]))
        self.measures += [
            (self.round(high * high) - high * high,),
            (self.round(low * low) - low * low,),
        ]

    def two_product(self):
        if self.chance(0.5):
            self.grid = (self.rng.randint(8, 9), self.rng.choice([None, -16, -20, -24]))
        a = self.input()
        b = a if self.chance(0.2) else self.input()
        self.pair(*self.exact_product(a, b), a * b)

    def double_word(self):
        a, b, small = self.input(), self.input(), two(-self.grid[0] + self.rng.randint(0, 2))
        tail = self.input((-small, small))
        self.facts.append(
            Node("<=", abs(tail / a), small)
            if self.plain or self.chance(0.5)
            else Node("<=", abs(tail), abs(a) * small)
        )
        if self.chance(0.5):
            high, low = self.exact_sum(a, b)
            self.pair(*self.exact_sum(high, self.add(low, tail)), a + tail + b)
        else:
            high, low = self.exact_product(a, b)
            self.pair(*self.exact_sum(high, self.round(tail * b + low)), (a + tail) * b)

    def remainder(self):
        a, b = self.input(), self.input()
        if self.chance(0.5):
            a = abs(a)
            reference = Node("sqrt", a)
            b = self.round(reference)
        else:
            reference = a / b
        quotient = self.round(reference)
        rest = a - quotient * b
        self.compare(self.round(rest), rest)
        self.compare(self.round(quotient + self.round(rest) / b), reference)
        self.measures.append((rest,))

    def reduction(self):
        x, step = self.input((self.rng.choice([-12, 0, 1]), self.rng.randint(2, 12))), abs(
            self.number()
        )
        scaled = self.round(x * reals.round_to(1 / step, self.grid, "ne"))
        magic = constant(self.rng.choice([3, 3, 2]) * two(self.grid[0] - 2))
        count = self.rng.choice(
            [
                self.subtract(self.add(scaled, magic), magic),
                Node("round", scaled, data=((None, 0), self.rng.choice(reals.DIRECTIONS))),
            ]
        )
        leading = reals.round_to(step, (max(self.grid[0] - 3, 1), None), "zr")
        first = self.subtract(x, self.round(count * leading))
        self.compare(self.subtract(first, self.round(count * (step - leading))), x - count * step)
        self.measures += [(first,), (count - scaled,), (count,), (first - (x - count * leading),)]

    def newton(self):
        d = self.input()
        inverse = constant(1) / d
        estimate = self.near(inverse)
        for _ in range(self.rng.randint(1, 2)):
            estimate = self.round(estimate * self.subtract(constant(2), self.round(d * estimate)))
        self.compare(estimate, inverse)

    def polynomial(self):
        rng = self.rng
        name, radius = rng.choice(sorted(TAYLOR)), two(-rng.randint(0, 6)) * rng.choice(
            [1, Fraction(3, 4)]
        )
        x = self.input((rng.choice([-radius, 0, radius / 256]), radius))
        value = constant(0)
        for n in range(rng.randint(1, 7), -1, -1):
            coefficient = reals.round_to(Fraction(TAYLOR[name](n)), self.grid, "ne")
            value = (
                value if value is constant(0) else rng.choice([self.round(value * x), value * x])
            )
            value = self.round(value + coefficient) if coefficient else value
        reference = Node("call", x, data=name)
        self.compare(value, reference)
        self.compare(ideal(value), reference)
        self.measures.append((value - self.round(reference),))

    def bits(self):
        rng = self.rng
        self.grid = grid = (self.grid[0], max(self.grid[1] or -20, -70))
        x = self.input(rounded=True)
        code, shift = Node("encode", x, data=grid), rng.randint(max(grid[0] - 4, 0), grid[0])
        words = [code, floor(code / 2**shift), floor(x * 8), Node("exponent", x)]
        for _ in range(rng.randint(1, 3)):
            a, b = rng.choice(words), rng.choice(
                [*words, *map(constant, (3, 2**shift - 1, -(2**shift), 5, -1))]
            )
            words.append(
                rng.choice(
                    [
                        Node("bit_and", a, b),
                        Node("bit_and", a, b),
                        Node("bit_or", a, b),
                        Node("bit_xor", a, b),
                        a + b,
                        a - floor(a / 4) * 4,
                    ]
                )
            )
        decoded = Node(
            "decode",
            rng.choice(
                [
                    abs(words[-1]),
                    code + 1,
                    code + 2 ** (grid[0] - 1),
                    Node("bit_and", code, -(2**shift)),
                ]
            ),
            data=grid,
        )
        entry = Node(
            "table", Node("bit_and", words[1], 3), data=tuple(self.number() for _ in range(4))
        )
        self.compare(decoded, abs(x))
        self.compare(self.round(x * entry), x * entry)
        self.measures += [
            (words[-1],),
            (x / Node("pow2", words[3]),),
            (Node("pow2", x) - x,),
            (entry - x,),
        ]

    def rounding_test(self):
        rng, precision = self.rng, self.grid[0]
        high = self.input()
        low = self.near(constant(0), two(-precision + rng.randint(-1, 2)), absolute=True)
        wanted = self.round(self.near(high + low, two(-precision - rng.randint(1, 6))))
        if self.chance(0.5):
            test = self.round(high + self.round(low * (1 + two(-rng.randint(0, 4)))))
            self.facts.append(Node("=", test, high))
        else:
            margin = two(-precision - rng.randint(0, 5)) * rng.choice([1, 1, -1])
            margin = rng.choice([constant(margin), high * margin])
            high, other = self.round(high + (low + margin)), self.round(high + (low - margin))
            self.facts.append(Node("=", high, other))
        self.claims += [Node("=", high, wanted), Node("=", wanted, high)]
        self.measures.append((high - wanted,))

    def last_rounding(self):
        self.grid = (self.grid[0], self.grid[1] or -30)
        x = self.input(rounded=False)
        reference = self.rng.choice([x, x * x, Node("call", x / 4, data="exp")])
        value = self.round(self.near(reference, two(-self.grid[0] + self.rng.randint(-4, 2))))
        self.measures.append((abs(value - reference) / Node("ulp", reference, data=self.grid),))
        self.claims.append(Node("=", value, self.round(reference)))

    def scaling(self):
        """An elementary function's reduction, with a coarse kernel."""
        rng = self.rng
        self.grid = (self.grid[0], self.grid[1] or -12)
        name = rng.choice(["exp", "exp2", "expm1", "cosh", "log", "log2", "log1p", "sin", "cos"])
        if name.startswith("log"):
            x = self.input((two(-rng.randint(0, 12)), two(rng.randint(1, 6))))
            count = Node("exponent", x + 1 if name == "log1p" else x) + rng.randint(0, 1)
            reduced = (x + 1 if name == "log1p" else x) * Node("pow2", -count)
            value = self.add(
                self.round(count * (1 if name == "log2" else Fraction(89, 128))), reduced - 1
            )
        else:
            x = self.input((-rng.randint(0, 12), rng.randint(1, 12)))
            step = {"exp2": 1, "sin": Fraction(201, 32), "cos": Fraction(201, 32)}.get(
                name, Fraction(89, 128)
            )
            count = Node(
                "round",
                x * reals.round_to(1 / Fraction(step), self.grid, "ne"),
                data=((None, 0), "ne"),
            )
            reduced = self.subtract(x, count * step)
            value = self.add(constant(name != "sin"), reduced)
            if step < 2:
                value = self.round(value * Node("pow2", count)) - int(name == "expm1")
        self.compare(value, Node("call", x, data=name))
        scaled = reduced * Node("pow2", count)
        self.compare(self.round(scaled), self.round(reduced) * Node("pow2", count))
        self.measures += [
            (Node("exponent", scaled) - count,),
            (Node("ulp", scaled, data=self.grid) / scaled,),
        ]

    def distance(self):
        x = floor(self.input((1, self.rng.randint(2, 60)))) * two(-self.rng.randint(0, 3))
        multiple = constant(Fraction(self.rng.randint(1, 9999), 1000)) * x
        gap = Node("round", multiple, data=((None, 0), "ne")) - multiple
        self.measures += [(abs(gap),), (constant(1) / gap,)]
        self.compare(gap + two(-20), gap)
