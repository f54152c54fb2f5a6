"""A random problem with the points that meet its hypotheses, and claims that one of them breaks."""
import random
from fractions import Fraction

import reals
from kernels import Kernel
from model import Node, Point, is_proposition, parts
from reals import Undecided, two

SAMPLES = 150
BOUND_GRID = (90, None)


def measure_at(point, measure):
    """An enclosure of the measure; None if it does not exist. May raise Undecided."""
    return point.relative_error(*measure) if len(measure) == 2 else point[measure[0]]


def within(measure, low, high):
    return (
        Node("relative", *measure, data=(low, high))
        if len(measure) == 2
        else Node("in", *measure, low, high)
    )


def outward(x, way):
    return reals.round_to(x, BOUND_GRID, way)


class Case:
    def __init__(self, seed):
        Node.known.clear()
        self.rng = rng = random.Random(seed)
        self.kernel = kernel = Kernel(rng, plain=rng.random() < 0.6)
        self.hypotheses = []
        self.points = [point for point in (self.draw(n) for n in range(SAMPLES)) if point]
        for fact in kernel.facts:
            self.assume(fact)
        self.measures = list(dict.fromkeys(m for m in kernel.measures if m[0].kind != "const"))
        rng.shuffle(self.measures)
        self.terms = [
            n
            for n in parts(n for m in self.measures for n in m)
            if not is_proposition(n) and n.kind != "const"
        ]
        for _ in range(rng.choice([0, 0, 1, 1, 2, 3])):
            self.assume(self.proposition(rng.choice(self.points), True, 2))
        self.hints = [self.hint() for _ in range(rng.choice([0, 0, 0, 1, 2]))]
        # gappa-check may assume that the denominators of a rewriting hint are not zero.
        rewritten = parts(node for form, nodes in self.hints if "->" in form for node in nodes)
        divisors = [node.args[1] for node in rewritten if node.kind == "/"]
        if any(
            not point.get(Node("not", Node("=", d, 0))) for d in divisors for point in self.points
        ):
            self.hints = []

    def coordinate(self, low, high):
        rng, grid = self.rng, self.kernel.grid
        x = low + (high - low) * Fraction(rng.getrandbits(64), 2**64) / rng.choice(
            [1, 1, 1, 1, 16]
        )
        x = rng.choice(
            [x] * 6
            + [low, high, 0 * x, x / 2 ** rng.randint(1, 9), reals.round_to(x, (1, None), "ne")]
        )
        # Members of the format, ties between them, and their close neighbours.
        x = reals.round_to(x, (grid[0] + rng.choice([0, 0, 0, 1, 1, 2, 60]), None), "ne")
        x *= 1 + rng.choice([0] * 6 + [-1, 1]) * two(-grid[0] - rng.choice([-1, 0, 40]))
        return min(max(x, low), high)

    def draw(self, seed):
        point = Point({}, seed)
        try:
            for variable, ends in self.kernel.ranges.items():
                x, change = self.coordinate(*ends), self.kernel.draws.get(variable)
                point.inputs[variable] = change(point, x) if change else x
        except Undecided:
            return None
        return point

    def assume(self, fact):
        kept = [point for point in self.points if fact and point.get(fact)]
        if kept:
            self.points = kept
            self.hypotheses.append(fact)

    def values(self, measure):
        """Each decided value with its point, in order."""
        found = []
        for point in self.points:
            try:
                found.append((measure_at(point, measure), point))
            except Undecided:
                pass
        return sorted((pair for pair in found if pair[0]), key=lambda pair: pair[0])

    def atom(self, point):
        """Its edge passes through the point, or close by."""
        rng = self.rng
        a, b = rng.choice(self.terms), rng.choice(self.terms)
        measure = rng.choice(
            [(a,), (a,), (abs(a),), (a - b,), (a, b), (a / b,), rng.choice(self.measures)]
        )
        here = measure_at(point, measure)
        there = measure_at(rng.choice(self.points), measure)
        if not here or not there:
            return Node("=", b, 0)
        low, high = outward(min(here[0], there[0]), "dn"), outward(max(here[1], there[1]), "up")
        options = [within(measure, low, high)] * 4 + [Node("=", a, rng.choice([b, 0, 0]))]
        x = point[a][0]
        if len(measure) == 1:
            options += [Node("<=", *measure, high), Node(">=", *measure, low)] * 2
        if x and reals.is_dyadic(x) and x == point[a][1]:
            options += [
                Node("FIX", a, data=reals.lowest_bit(x) + rng.randint(-1, 1)),
                Node("FLT", a, data=reals.exponent_of(x) - reals.lowest_bit(x) + rng.randint(1, 2)),
            ]
        if not self.kernel.plain:
            options += [Node("<", a, b), Node("<=", abs(a), abs(b) * two(rng.randint(-4, 1)))]
        return rng.choice(options)

    def proposition(self, point, truth, depth):
        """One that has this truth at the point, or None."""
        try:
            kind = self.rng.choice(["atom"] * 4 + ["or", "or", "implies", "and"] * (depth > 0))
            sides = [
                self.proposition(
                    self.rng.choice([point, self.rng.choice(self.points)]),
                    self.rng.random() < 0.7,
                    depth - 1,
                )
                for _ in range(2 * (kind != "atom"))
            ]
            result = Node(kind, *sides) if sides and all(sides) else self.atom(point)
            return result if point[result] == truth else Node("not", result)
        except Undecided:
            return None

    def hint(self):
        rng = self.rng
        a, b, c = (rng.choice(self.terms) for _ in range(3))
        target = rng.choice(self.measures)[0]
        options = [
            ("$ {};", [a]),
            ("$ {} in 3;", [a]),
            ("$ {} in (0, 1, 1.5);", [a]),
            ("{} ~ {};", [a, b]),
            ("{} $ {};", [target, a]),
            ("{0} -> {0} * {1} / {1} {{ {1} <> 0 }};", [target, b]),
        ]
        if target.kind == "-":
            options += [("{0} - {1} -> ({0} - {2}) + ({2} - {1});", [*target.args, c])] * 2
        return rng.choice(options)

    def near_misses(self, measure):
        """Claims that hold at nearly every sample, with a point at which each is false."""
        values = self.values(measure)
        if not values:
            return
        (least, first), (most, last) = values[0], values[-1]
        low, high = outward(least[0], "dn"), outward(most[1], "up")
        nudge = (abs(low) + abs(high) or 1) * two(-self.rng.choice([8, 30, 80]))
        wide = 1000 * (abs(low) + abs(high) + 1)
        yield within(measure, -wide, outward(most[0] - nudge, "dn")), last
        yield within(measure, outward(least[1] + nudge, "up"), wide), first
        if len(measure) == 2:
            return
        e = measure[0]
        yield Node("not", Node(">=", e, outward(most[0], "dn"))), last
        yield Node("not", Node("<=", e, outward(least[1], "up"))), first
        yield Node(
            "<=", abs(e), outward(max(most[0], -least[1]) - nudge, "dn")
        ), last if high > -low else first
        for value, point in values:
            if value == (0, 0):
                yield Node("not", Node("=", e, 0)), point
                break
        if e.kind == "-":
            yield Node("=", *e.args), last if high else first
        if e.kind == "/" and e.args[1].kind == "ulp":
            yield Node("<=", e.args[0], Node("*", outward(most[0] - nudge, "dn"), e.args[1])), last
        dyadic = [
            (v[0], point) for v, point in values if v[0] == v[1] != 0 and reals.is_dyadic(v[0])
        ]
        if dyadic:
            x, point = min(dyadic, key=lambda pair: reals.lowest_bit(pair[0]))
            yield Node("FIX", e, data=reals.lowest_bit(x) + 1), point
            x, point = max(
                dyadic, key=lambda pair: reals.exponent_of(pair[0]) - reals.lowest_bit(pair[0])
            )
            yield Node("FLT", e, data=max(reals.exponent_of(x) - reals.lowest_bit(x), 1)), point

    def false_claims(self, count):
        rng = self.rng
        measures = self.measures[:3] + [(rng.choice(self.terms),)]
        misses = [
            (claim, point)
            for measure in measures
            for claim, point in self.near_misses(measure)
            if point.get(claim) is False
        ]
        for claim in self.kernel.claims:
            yield from [(claim, point) for point in self.points if point.get(claim) is False][:1]
        for claim, point in rng.sample(misses, min(count, len(misses))):
            kind = rng.choice(["or", "implies", None, None, None])
            other = kind and self.proposition(point, kind == "implies", 1)
            yield Node(kind, other, claim) if other else claim, point
