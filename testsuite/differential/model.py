"""Expressions and propositions: their text in a script, and their value at a point.

A value is a pair of fractions that encloses it; the two are equal unless an irrational came in.
"""
import operator
import random
from fractions import Fraction

import reals
from reals import Undecided, two

# Outside its domain a function has some fixed value, so a proof must hold for this one too.
OUT_OF_DOMAIN = (Fraction(-7), Fraction(-7))
BITWISE = {"bit_and": operator.and_, "bit_or": operator.or_, "bit_xor": operator.xor}
PLAIN = {
    "const",
    "var",
    "+",
    "-",
    "*",
    "/",
    "neg",
    "abs",
    "sqrt",
    "round",
    "rel",
    "and",
    "or",
    "not",
    "implies",
    "in",
    "relative",
    "FIX",
    "FLT",
    "=",
    "query",
}


class Node:
    """Interned, so that the same structure is the same object, as it is in the engine."""

    known: dict[tuple, "Node"] = {}

    def __new__(cls, kind, *args, data=None):
        args = tuple(a if isinstance(a, Node) else constant(a) for a in args)
        key = (kind, args, data)
        if key not in cls.known:
            node = cls.known[key] = super().__new__(cls)
            node.kind, node.args, node.data, node.number = kind, args, data, len(cls.known)
        return cls.known[key]

    def __add__(self, other):
        return Node("+", self, other)

    def __sub__(self, other):
        return Node("-", self, other)

    def __mul__(self, other):
        return Node("*", self, other)

    def __truediv__(self, other):
        return Node("/", self, other)

    def __neg__(self):
        return constant(-self.data) if self.kind == "const" else Node("neg", self)

    def __abs__(self):
        return Node("abs", self)


def constant(value):
    return Node("const", data=Fraction(value))


def parts(roots):
    """Each distinct node, operands first."""
    seen = {}

    def visit(node):
        if node not in seen:
            for arg in node.args:
                visit(arg)
            seen[node] = True

    for root in roots:
        visit(root)
    return list(seen)


def is_plain(roots):
    """Whether Gappa reads it too."""
    return all(
        n.kind in PLAIN or (n.kind in ("<=", ">=") and n.args[1].kind == "const")
        for n in parts(roots)
    )


def ideal(node):
    if node.kind in ("round", "rel", "faithful", "optional", "flush"):
        return node if node.args[0].kind in ("var", "const") else ideal(node.args[0])
    return Node(node.kind, *map(ideal, node.args), data=node.data) if node.args else node


def exact(value):
    if value[0] != value[1]:
        raise Undecided
    return value[0]


def integer(value):
    if exact(value).denominator != 1:
        raise Undecided
    return int(value[0])


def span(*values):
    return min(values), max(values)


def divide(a, b):
    if b[0] <= 0 <= b[1]:
        return exact(b), b[0]
    return span(a[0] / b[0], a[0] / b[1], a[1] / b[0], a[1] / b[1])


def magnitude(a):
    return max(a[0], -a[1], Fraction(0)), max(-a[0], a[1])


def less_or_equal(a, b):
    if a[1] > b[0] and a[0] <= b[1]:
        raise Undecided
    return a[1] <= b[0]


def on_grid(kind, x, grid):
    precision, smallest = grid
    if kind == "decode":
        if x < 0 or x.denominator != 1 or x > 2 ** (precision + 9):
            raise Undecided
        binade = max(int(x) // 2 ** (precision - 1) - 1, 0)
        return (x - binade * 2 ** (precision - 1)) * two(smallest + binade)
    unit = reals.quantum(x, grid)
    return (
        two(unit)
        if kind == "ulp"
        else abs(x) / two(unit) + 2 ** (precision - 1) * (unit - smallest)
    )


class Point:
    def __init__(self, inputs, seed):
        self.inputs, self.seed, self.values = inputs, seed, {}

    def __getitem__(self, node):
        if node not in self.values:
            self.values[node] = self.compute(node, node.kind, *(self[a] for a in node.args))
        return self.values[node]

    def get(self, node):
        """The value or truth, or None if it is undecided."""
        try:
            return self[node]
        except Undecided:
            return None

    def relative_error(self, a, b):
        """None where it does not exist. Where both sides are zero, any error will do."""
        a, b = self[a], self[b]
        if b[0] <= 0 <= b[1]:
            if exact(a) == exact(b):
                raise Undecided
            return None
        low, high = divide(a, b)
        return low - 1, high - 1

    def unknown_rounding(self, node, a):
        choose = random.Random(self.seed * 100003 + node.number).choice
        if node.kind == "flush":
            return (
                choose([a, (Fraction(0),) * 2])
                if less_or_equal(magnitude(a), (two(node.data),) * 2)
                else a
            )
        grid = node.data[0]
        if node.kind == "rel":
            if grid[1] is not None and less_or_equal(magnitude(a), (two(grid[1]),) * 2):
                return choose([a, OUT_OF_DOMAIN])
            factor = 1 + choose([-1, -1, 1, 1, 0, Fraction(1, 3)]) * two(-grid[0])
            return a[0] * factor, a[1] * factor
        way = choose(["dn", "up"]) if node.kind == "faithful" else choose([node.data[1], None])
        return tuple(reals.round_to(end, grid, way) for end in a) if way else a

    def function(self, name, a):
        inside = [reals.in_domain(name, end) for end in a]
        if not any(inside):
            return OUT_OF_DOMAIN
        if not all(inside) or a[1] - a[0] > two(-250):
            raise Undecided
        low, high = span(*reals.function_bounds(name, a[0]), *reals.function_bounds(name, a[1]))
        # An extremum between the ends is within the square of their distance.
        return low - (a[1] - a[0]), high + (a[1] - a[0])

    def compute(self, node, kind, a=None, b=None, c=None):
        match kind:
            case "const":
                return node.data, node.data
            case "var":
                return self.inputs[node], self.inputs[node]
            case "pi":
                return Fraction(reals.pi()) - reals.SLACK, Fraction(reals.pi()) + reals.SLACK
            case "+":
                return a[0] + b[0], a[1] + b[1]
            case "-":
                return a[0] - b[1], a[1] - b[0]
            case "*" if a[0] == a[1] and b[0] == b[1]:
                return (a[0] * b[0],) * 2
            case "*":
                return span(a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1])
            case "/":
                return divide(a, b)
            case "neg":
                return -a[1], -a[0]
            case "abs":
                return magnitude(a)
            case "sqrt" if not less_or_equal((0, 0), a):
                return OUT_OF_DOMAIN
            case "sqrt":
                return reals.sqrt_bounds(a[0])[0], reals.sqrt_bounds(a[1])[1]
            case "round" if a[0] == a[1]:
                return (reals.round_to(a[0], *node.data),) * 2
            case "round":
                return tuple(reals.round_to(end, *node.data) for end in a)
            case "rel" | "faithful" | "optional" | "flush":
                return self.unknown_rounding(node, a)
            case "call":
                return self.function(node.data, a)
            case "pow" if less_or_equal(a, (0, 0)):
                raise Undecided
            case "pow":
                return self.function("exp", self.compute(node, "*", b, self.function("log", a)))
            case "ulp" | "encode" | "decode":
                return (on_grid(kind, exact(a), node.data),) * 2
            case "select":
                return b if a else c
            case "table" if 0 <= integer(a) < len(node.data):
                return (node.data[integer(a)],) * 2
            case "pow2" if abs(a[0]) < 999:
                return two(a[0] // 1), two(a[1] // 1)
            case "exponent" if exact(a):
                return (Fraction(reals.exponent_of(a[0])),) * 2
            case "table" | "pow2" | "exponent":
                raise Undecided
            case _ if kind in BITWISE:
                return (Fraction(BITWISE[kind](integer(a), integer(b))),) * 2
        return self.truth(node, kind, a, b, c)

    def truth(self, node, kind, a, b, c):
        match kind:
            case "and":
                return a and b
            case "or":
                return a or b
            case "implies":
                return b or not a
            case "not":
                return not a
            case "<=":
                return less_or_equal(a, b)
            case ">=":
                return less_or_equal(b, a)
            case "<":
                return not less_or_equal(b, a)
            case "=":
                return less_or_equal(a, b) and less_or_equal(b, a)
            case "in":
                return less_or_equal(b, a) and less_or_equal(a, c)
            case "FIX":
                return (exact(a) / two(node.data)).denominator == 1
            case "FLT":
                return reals.round_to(exact(a), (node.data, None), "zr") == a[0]
        assert kind == "relative", kind
        if a == b == (0, 0):
            return True
        error = self.relative_error(*node.args)
        return error is not None and self.truth(
            node, "in", error, *((end, end) for end in node.data)
        )


def number_text(x):
    if x.denominator == 1 and abs(x) < 10**6:
        return str(x)
    if reals.is_dyadic(x):
        return f"{x / two(reals.lowest_bit(x))}b{reals.lowest_bit(x)}"
    places = x.denominator.bit_length()
    while (x * 10 ** (places - 1)).denominator == 1:
        places -= 1
    assert (x * 10**places).denominator == 1
    return f"{x * 10**places}e-{places}"


def grid_text(grid):
    return ",".join(
        str(n) for n in ("any" if grid[0] is None else grid[0], grid[1]) if n is not None
    )


def node_text(node, name):
    kind, data, args = node.kind, node.data, [name(arg) for arg in node.args]
    listed = ", ".join(args)
    match kind:
        case "const":
            return number_text(data)
        case "var":
            return data
        case "pi":
            return "pi"
        case "neg":
            return f"-{args[0]}"
        case "abs":
            return f"|{args[0]}|"
        case "round" if data[0][0] is None:
            return f"fixed<{data[0][1]},{data[1]}>({listed})"
        case "round":
            return f"float<{grid_text(data[0])},{data[1]}>({listed})"
        case "optional":
            return f"optional<{grid_text(data[0])},{data[1]}>({listed})"
        case "faithful":
            return f"faithful<{grid_text(data[0])}>({listed})"
        case "flush":
            return f"flush<{data}>({listed})"
        case "rel":
            word = {"+": "add", "-": "sub", "*": "mul"}[node.args[0].kind]
            return f"{word}_rel<{grid_text(data[0])}>({', '.join(map(name, node.args[0].args))})"
        case "call":
            return f"{data}({listed})"
        case "ulp" | "encode" | "decode":
            return f"{kind}<{grid_text(data)}>({listed})"
        case "table":
            return f"T{node.number}({listed})"
        case "+" | "-" | "*" | "/" | "<=" | ">=" | "<" | "=":
            return f" {kind} ".join(args)
        case "and" | "or" | "implies":
            return "(" + {"and": " /\\ ", "or": " \\/ ", "implies": " -> "}[kind].join(args) + ")"
        case "not":
            return f"not {args[0]}"
        case "in":
            return f"{args[0]} in [{args[1]}, {args[2]}]"
        case "relative":
            return f"{' -/ '.join(args)} in [{', '.join(map(number_text, data))}]"
        case "query":
            return f"{' -/ '.join(args)} in ?"
        case "FIX" | "FLT":
            return f"@{kind}({listed}, {data})"
    return f"{kind}({listed})"


def is_proposition(node):
    return node.kind in ("and or implies not <= >= < = in relative query FIX FLT".split())


def name_of(node):
    return node_text(node, name_of) if not node.args or is_proposition(node) else f"t{node.number}"


def script_text(hypotheses, goals, hints):
    """A hint is a format string and the nodes that fill it."""
    lines = []
    for node in parts([*hypotheses, *goals, *(node for _, nodes in hints for node in nodes)]):
        if node.kind == "table":
            lines.append(f"@T{node.number} = table({', '.join(map(number_text, node.data))});")
        if node.args and not is_proposition(node):
            lines.append(f"{name_of(node)} = {node_text(node, name_of)};")
    sides = ["\n  /\\ ".join(map(name_of, side)) for side in (hypotheses, goals) if side]
    lines.append("{ " + "\n  -> ".join(sides) + " }")
    return "\n".join(lines + [form.format(*map(name_of, nodes)) for form, nodes in hints]) + "\n"
