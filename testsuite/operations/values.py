"""C's types, and encodings of the values at which an implementation tends to go wrong."""
import functools
from typing import NamedTuple


class Type(NamedTuple):
    name: str
    size: int
    precision: int = 0  # Zero for an integer.
    suffix: str = ""  # Of libm's functions.
    signed: bool = True

    @property
    def bits(self):
        return 8 * self.size


I8, I16, I32, I64, I128 = SIGNED = [
    Type(name, 1 << i) for i, name in enumerate(
        ["signed char", "short", "int", "long long", "__int128"])]
U8, U16, U32, U64, U128 = UNSIGNED = [
    Type("unsigned " + t.name.replace("signed ", ""), t.size, signed=False) for t in SIGNED]
HALF, FLOAT, DOUBLE = Type("_Float16", 2, 11, "f16"), Type("float", 4, 24, "f"), Type("double", 8,
                                                                                      53)
QUAD = Type("_Float128", 16, 113, "f128")


def exponent_bits(t):
    return {11: 5, 24: 8, 53: 11}.get(t.precision, 15)


def encode(t, negative, field, fraction):
    """Only quiet NaNs are made. The x87 stores its leading bit."""
    stored = t.precision - 1
    if field == 2 ** exponent_bits(t) - 1 and fraction:
        fraction |= 1 << stored - 1
    if t.precision == 64:
        fraction, stored = fraction | (field > 0) << 63, 64
    return (negative << exponent_bits(t) | field) << stored | fraction


def near_a_tie(width, rng):
    """A number of so many bits that lies at or beside the middle of two shorter ones."""
    cut = rng.choice([width - kept for kept in (10, 11, 23, 24, 52, 53, 63, 64) if kept < width]
                     + [rng.randrange(1, width + 1)])
    middle = rng.getrandbits(width) >> cut << cut | 1 << cut - 1
    return (middle + rng.choice([-1, 0, 0, 1])) % 2 ** width


@functools.cache
def edges(t):
    if not t.precision:
        powers = [2 ** k for k in (0, 1, 7, 8, 15, 16, 24, 31, 32, 53, 63, 64, 127) if k < t.bits]
        return sorted({sign * (power + step) % 2 ** t.bits
                       for power in powers for step in (-1, 0, 1) for sign in (1, -1)})
    bias, stored = 2 ** (exponent_bits(t) - 1) - 1, t.precision - 1
    half, ones = 1 << stored - 1, 2 ** stored - 1
    pairs = [(0, 0), (0, 1), (0, ones), (1, 0), (2 * bias, ones), (2 * bias + 1, 0),
             (2 * bias + 1, half), (bias - 2, ones), (bias - 1, 0), (bias - 1, ones), (bias, 0),
             (bias, 1), (bias, half), (bias + 1, half >> 1), (bias + stored - 1, 1),
             (bias + stored - 1, ones), (bias + stored, 0), (bias + stored, 1)]
    pairs += [(bias + k - below, ones * below)
              for k in (7, 8, 15, 16, 31, 32, 63, 64) if k <= bias for below in (0, 1)]
    return [encode(t, negative, *pair) for pair in pairs for negative in (0, 1)]


def specials(t):
    """Zeros, subnormals, infinities and a NaN, of which each pair is tried."""
    top = 2 ** exponent_bits(t) - 1
    return [encode(t, negative, *pair) for pair in [(0, 0), (0, 5), (top, 0)]
            for negative in (0, 1)] + [encode(t, 0, top, 1)]


def draw(t, rng):
    kind = rng.random()
    if kind < 0.3:
        return rng.choice(edges(t))
    if not t.precision:
        width = rng.choice([t.bits, t.bits, rng.randrange(1, t.bits + 1)])
        value = near_a_tie(width - 1, rng) | 1 << width - 1 if kind < 0.6 and width > 1 \
            else rng.getrandbits(width)
        return rng.choice([value, -value]) % 2 ** t.bits
    bias = 2 ** (exponent_bits(t) - 1) - 1
    exponent = rng.choice([rng.randint(-3, 3), rng.randint(-3, 8), rng.randint(-30, 66),
                           rng.choice([-1074, -1022, -149, -126, -14, bias, -bias])
                           + rng.randint(-3, 3)])
    fraction = near_a_tie(t.precision - 1, rng) if kind < 0.6 else rng.getrandbits(t.precision - 1)
    return encode(t, rng.getrandbits(1), min(max(bias + exponent, 0), 2 * bias), fraction)
