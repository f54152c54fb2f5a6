"""Runs a prover on the cases, and reduces a failure to a short script."""
import os
import re
import subprocess
from fractions import Fraction

from cases import measure_at
from model import Node, is_proposition, name_of, parts, script_text
from reals import Undecided, two

CHECK = [
    os.path.join(os.environ.get("GAPPA_BUILD", "build"), "gappa-check"),
    "-Ebudget=" + os.environ.get("GAPPA_BUDGET", "300000"),
    "-Eprecision=256",
]
ENCLOSURE = re.compile(r"^  (\S.*) in \[(\S+?)(?: \{.*?\})?, (\S+?)(?: \{.*?\})?\]$", re.M)
BEST = re.compile(
    r"^  (?:BND|REL)\((.*)\), best: \[(\S+?)(?: \{.*?\})?, (\S+?)(?: \{.*?\})?\]$", re.M
)


def end_of(text):
    if text.endswith("inf"):
        return float(text)
    digits, _, exponent = text.partition("b")
    return Fraction(digits) * two(int(exponent or 0))


def enclosures(output, pattern=ENCLOSURE):
    return {
        name.replace(", ", " -/ "): (end_of(low), end_of(high))
        for name, low, high in pattern.findall(output)
    }


def run(command, text, seconds=int(os.environ.get("GAPPA_SECONDS", 120))):
    """The exit status and the messages. The status is None if the time ran out."""
    try:
        done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        return None, ""
    return done.returncode, done.stderr


def label(measure):
    return " -/ ".join(map(name_of, measure))


def escapes(point, measure, ends):
    try:
        value = measure_at(point, measure)
    except Undecided:
        return False
    return value is None or value[1] < ends[0] or value[0] > ends[1]


class Trial:
    """One script: goals that are all queries, or one claim that is false at the one point."""

    def __init__(self, hypotheses, goals, hints, points):
        self.hypotheses, self.goals, self.hints, self.points = hypotheses, goals, hints, points
        self.text = script_text(hypotheses, goals, hints)
        self.status, self.output = run(CHECK, self.text)
        self.found = enclosures(self.output)
        self.fault = self.find_fault()

    def find_fault(self):
        if self.status == 1 and "zero appears as a denominator" in self.output:
            return None  # A random hint may divide by what is always zero.
        if self.status not in (0, 1) or " error: " in self.output or "Sanitizer" in self.output:
            return f"ended with status {self.status}"
        if self.goals[0].kind != "query":
            return self.status == 0 and "proved a false claim"
        if "pointless" in self.output:
            return "found a contradiction in hypotheses that hold"
        if "Counterexample" in self.output:
            return "refuted a query"
        for goal in self.goals:
            ends = self.found.get(label(goal.args))
            if self.status == 0 and not ends:
                return f"printed no enclosure of {label(goal.args)}"
            ends = (
                ends or len(goal.args) == 1 and enclosures(self.output, BEST).get(label(goal.args))
            )
            for point in self.points if ends else []:
                if escapes(point, goal.args, ends):
                    self.points = [point]
                    return f"missed a value of {label(goal.args)}"
        return None

    def simpler(self):
        for goal in self.goals if len(self.goals) > 1 else []:
            yield self.hypotheses, [goal], self.hints
        for hint in self.hints:
            yield self.hypotheses, self.goals, [h for h in self.hints if h is not hint]
        for fact in self.hypotheses:
            yield [h for h in self.hypotheses if h is not fact], self.goals, self.hints
        for node in parts(self.goals[0].args):
            if node.args and not is_proposition(node) and Node("query", node) not in self.goals:
                yield self.hypotheses, [Node("query", node)], self.hints

    def reduced(self):
        smaller = (
            Trial(*change, self.points) for change in self.simpler() if self.status is not None
        )
        return next((trial.reduced() for trial in smaller if trial.fault), self)

    def describe(self):
        inputs = ", ".join(f"{v.data} = {x}" for v, x in self.points[0].inputs.items())
        values = [
            self.points[0].get(node) for node in self.goals[0].args if not is_proposition(node)
        ]
        shown = ", ".join(str(float(Fraction(value[0]))) for value in values if value)
        said = "".join(f"# {line[:200]}\n" for line in self.output.splitlines()[:12])
        return f"# gappa-check {self.fault}\n# at {inputs}: {shown}\n{said}{self.text}"


def query_trial(case):
    goals = [Node("query", *measure) for measure in case.measures[:5]]
    return Trial(case.hypotheses, goals, case.hints, case.points)


def seeds(arguments, count):
    """The arguments are [FIRST [COUNT]]."""
    first = int(arguments[0] if arguments else os.environ.get("GAPPA_SEED", 1))
    return range(
        first, first + int(arguments[1] if arguments[1:] else os.environ.get("GAPPA_COUNT", count))
    )
