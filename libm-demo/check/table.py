#!/usr/bin/env python3
"""Usage: table.py BUILD...

Print each function's proved bound, from the plugin's reports in BUILD/reports, beside the worst
error that `sample` saw, from BUILD/observed. Fail if the second exceeds the first.
"""
import json
import math
import sys
from pathlib import Path
from typing import NamedTuple


class Observation(NamedTuple):
    claim: float
    worst: float
    unit: str


def proved_bounds(build: Path) -> dict[str, float]:
    """By function, from its first goal. A result that is proved equal to the rounded value is
    within half an ulp. A case that no argument reaches has no bound."""
    bounds: dict[str, float] = {}
    for report in (build / "reports").glob("*.json"):
        for goal in sorted(json.loads(report.read_text())["goals"], key=lambda g: int(g["line"])):
            found = [0.5 if claim["unit"] == "difference" else claim["bound"]
                     for claim in goal["claims"]
                     if claim["unit"] != "value" and claim["bound"] is not None]
            if goal["status"] == "proved" and found:
                bounds.setdefault(goal["function"].removeprefix("demo_"), max(found))
    return bounds


def observations(build: Path) -> dict[str, Observation]:
    """Empty for a build that this processor cannot run."""
    file = build / "observed"
    rows = map(str.split, file.read_text().splitlines()) if file.exists() else ()
    return {name: Observation(float(claim), float(worst), unit)
            for name, claim, worst, unit, _ in rows}


def shown(error: float, unit: str) -> str:
    return f"2^{math.log2(error):.2f}" if unit == "relative" else f"{error:.4f}"


def main(builds: list[Path]) -> int:
    results = [(proved_bounds(build), observations(build)) for build in builds]
    print(" " * 33 + "".join(f"{build.name:22}" for build in builds).rstrip())
    print("function     error     claim     " + "    ".join(["proved    observed"] * len(builds)))
    faults = []
    for name, (claim, _, unit) in results[0][1].items():
        line = f"{name:13}{unit:10}{shown(claim, unit):10}"
        for bounds, observed in results:
            seen = observed.get(name)
            if name not in bounds or (seen and seen.worst > bounds[name]):
                faults.append(name)
            line += f"{shown(bounds[name], unit) if name in bounds else 'no':10}"
            line += f"{shown(seen.worst, unit) if seen else 'not run':12}"
        print(line.rstrip())
    for name in faults:
        print(f"error: {name} has no proved bound, or exceeds it", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main([Path(argument) for argument in sys.argv[1:]]))
