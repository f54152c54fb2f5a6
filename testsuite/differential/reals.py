"""Roundings and real functions on fractions, written apart from the engine that they check."""
import math
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import lru_cache

DIRECTIONS = "zr aw dn up od ne no nz na nd nu".split()
DIGITS = 130
SLACK = Fraction(1, 2**330)


class Undecided(Exception):
    """The value at this point is not known well enough."""


@lru_cache(maxsize=None)
def two(exponent):
    return Fraction(2) ** exponent


def exponent_of(x):
    guess = abs(x.numerator).bit_length() - x.denominator.bit_length()
    return guess if abs(x) >= two(guess) else guess - 1


def is_dyadic(x):
    return x.denominator & (x.denominator - 1) == 0


def lowest_bit(x):
    return (x.numerator & -x.numerator).bit_length() - x.denominator.bit_length()


def quantum(x, grid):
    """log2 of the spacing at x. A grid is (precision, least exponent); one may be None."""
    precision, smallest = grid
    if precision is None or x == 0:
        return smallest
    own = exponent_of(x) - precision + 1
    return own if smallest is None else max(own, smallest)


def round_to(x, grid, way):
    if x == 0:
        return x
    unit = two(quantum(x, grid))
    scaled = abs(x) / unit
    whole, rest = divmod(scaled.numerator, scaled.denominator)
    if rest == 0:
        return x
    if way[0] == "n" and 2 * rest != scaled.denominator:
        away = 2 * rest > scaled.denominator
    else:
        away = {
            "zr": False,
            "nz": False,
            "aw": True,
            "na": True,
            "dn": x < 0,
            "nd": x < 0,
            "up": x > 0,
            "nu": x > 0,
            "od": whole % 2 == 0,
            "no": whole % 2 == 0,
            "ne": whole % 2 == 1,
        }[way]
    return (whole + away) * (unit if x > 0 else -unit)


def sqrt_bounds(x):
    scale = 1 << 330
    root = math.isqrt(x.numerator * x.denominator * scale * scale)
    low = Fraction(root, x.denominator * scale)
    return low, low if low * low == x else Fraction(root + 1, x.denominator * scale)


def series(term, ratio, weight=lambda n: 1):
    total, n = 0, 0
    while n < 8 or abs(term) > abs(total).scaleb(-DIGITS):
        total += term / weight(n)
        n += 1
        term *= ratio(n)
    return total


def atan(x):
    for _ in range(4):
        x = x / (1 + (1 + x * x).sqrt())
    return 16 * series(x, lambda n: -x * x, lambda n: 2 * n + 1)


@lru_cache(maxsize=None)
def pi():
    with localcontext() as context:
        context.prec = DIGITS
        return 4 * atan(Decimal(1))


def sin(x):
    return series(x, lambda n: -x * x / (2 * n * (2 * n + 1)))


def cos(x):
    return series(Decimal(1), lambda n: -x * x / (2 * n * (2 * n - 1)))


def asin(x):
    return 2 * atan(x / (1 + (1 - x * x).sqrt()))


FUNCTIONS = {
    "exp": Decimal.exp,
    "exp2": lambda x: 2**x,
    "exp10": lambda x: 10**x,
    "expm1": lambda x: x.exp() - 1,
    "log": Decimal.ln,
    "log10": Decimal.log10,
    "log2": lambda x: x.ln() / Decimal(2).ln(),
    "log1p": lambda x: (1 + x).ln(),
    "sin": sin,
    "cos": cos,
    "tan": lambda x: sin(x) / cos(x),
    "atan": atan,
    "asin": asin,
    "acos": lambda x: pi() / 2 - asin(x),
    "sinh": lambda x: (x.exp() - (-x).exp()) / 2,
    "cosh": lambda x: (x.exp() + (-x).exp()) / 2,
    "tanh": lambda x: 1 - 2 / ((2 * x).exp() + 1),
    "erf": lambda x: 2 / pi().sqrt() * series(x, lambda n: -x * x / n, lambda n: 2 * n + 1),
    "cbrt": lambda x: (abs(x) ** (Decimal(1) / 3)).copy_sign(x),
}


def in_domain(name, x):
    if name.startswith("log"):
        return x > (-1 if name == "log1p" else 0)
    return abs(x) <= 1 or name not in ("asin", "acos")


@lru_cache(maxsize=100000)
def function_bounds(name, x):
    if abs(x) > {"erf": 4, "atan": 1e9, "cbrt": 1e9}.get(name, 1e30 if name[0] == "l" else 30):
        raise Undecided
    with localcontext() as context:
        context.prec = DIGITS
        value = Fraction(FUNCTIONS[name](Decimal(x.numerator) / x.denominator))
    if x == 0 and value in (0, 1):
        return value, value
    slack = SLACK * (1 + abs(value))
    return round_to(value - slack, (340, None), "dn"), round_to(value + slack, (340, None), "up")
