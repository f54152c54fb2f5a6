"""C's arithmetic types, and exact numbers as C and the pragmas spell them."""
import math
import re
from fractions import Fraction
from typing import NamedTuple


class Type(NamedTuple):
    name: str
    bits: int  # The width of an integer, or the precision of a float
    signed: bool = True
    suffix: str | None = None  # Of a float's literals

    def __str__(self):
        return self.name

    @property
    def is_float(self):
        return self.suffix is not None

    @property
    def least(self):
        return -(1 << self.bits - 1) if self.signed else 0

    @property
    def greatest(self):
        return (1 << self.bits - self.signed) - 1

    def literal(self, value):
        if not self.is_float:
            return f"({self}){int(value) % 2**64}ULL"
        if isinstance(value, float) and not math.isfinite(value):
            name = '__builtin_nan("")' if math.isnan(value) else "__builtin_inf()"
            return f"({self}){'-' * (value < 0)}{name}"
        significand, exponent = dyadic(Fraction(value))
        return f"({'-' * is_negative(value)}{abs(significand):#x}p{exponent}{self.suffix})"

    def function(self, name):
        """The libm function of this type."""
        return name + self.suffix.lower()


FLOAT = Type("float", 24, suffix="f")
DOUBLE = Type("double", 53, suffix="")
LONG_DOUBLE = Type("long double", 64, suffix="L")
REALS = [FLOAT, DOUBLE]
ALL_REALS = [FLOAT, DOUBLE, LONG_DOUBLE]
GREATEST_EXPONENT = {FLOAT: 127, DOUBLE: 1023}

I8, U8 = Type("signed char", 8), Type("unsigned char", 8, False)
I16, U16 = Type("short", 16), Type("unsigned short", 16, False)
INT, UNSIGNED = Type("int", 32), Type("unsigned", 32, False)
I64, U64 = Type("long long", 64), Type("unsigned long long", 64, False)
INTEGERS = [I8, U8, I16, U16, INT, UNSIGNED, I64, U64]
UNSIGNED_OF = {kind.bits: kind for kind in INTEGERS if not kind.signed}


class NegativeZero(Fraction):
    def __float__(self):
        return -0.0


def is_negative(value):
    return value < 0 or value == 0 and math.copysign(1, float(value)) < 0


def dyadic(value):
    """The m and e of a value that is m * 2^e."""
    assert value.denominator.bit_count() == 1, value
    return value.numerator, 1 - value.denominator.bit_length()


def number(value):
    significand, exponent = dyadic(Fraction(value))
    return f"{significand}b{exponent}" if exponent else str(significand)


def enclose(value, bits):
    """The neighbours of a value among the numbers of about so many bits."""
    value = Fraction(value)
    unit = Fraction(2) ** (abs(value.numerator).bit_length() - value.denominator.bit_length()
                           - bits + 1)
    return math.floor(value / unit) * unit, math.ceil(value / unit) * unit


def ulp(kind, value):
    size = max(abs(value), Fraction(2) ** (1 - GREATEST_EXPONENT[kind]))
    exponent = size.numerator.bit_length() - size.denominator.bit_length()
    return Fraction(2) ** (exponent - (size < Fraction(2) ** exponent) + 1 - kind.bits)


def rounded(value, kind, mode):
    """A Fraction in the format. An infinity or a zero comes back as a float, for its sign."""
    sign, unit = -1 if value < 0 else 1, ulp(kind, value)
    outward = mode == ("dn" if value < 0 else "up")
    to_integer = round if mode == "ne" else math.ceil if outward else math.floor
    size = to_integer(abs(value) / unit) * unit
    top = Fraction(2) ** GREATEST_EXPONENT[kind]
    if size >= 2 * top:
        return sign * (math.inf if mode == "ne" or outward else 2 * top - ulp(kind, top))
    return sign * (size or 0.0)


def parse_shown(text):
    """What printf's %La wrote: a Fraction, or the text itself for an infinity or a NaN."""
    parts = re.fullmatch(r"(-?)0x([0-9a-f]+)\.?([0-9a-f]*)p([-+]\d+)", text)
    if not parts:
        return "nan" if "nan" in text else text
    sign, whole, part, exponent = parts.groups()
    value = int(sign + whole + part, 16) * Fraction(2) ** (int(exponent) - 4 * len(part))
    return NegativeZero() if sign and value == 0 else value
