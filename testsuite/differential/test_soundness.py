#!/usr/bin/env python3
"""gappa-check against exact arithmetic, on seeded random scripts: every enclosure must hold the
sampled values, and no claim that a sample breaks may be proved. Usage: [FIRST_SEED [COUNT]]."""
import sys

from cases import Case
from runner import Trial, query_trial, seeds

sys.set_int_max_str_digits(0)
chosen = seeds(sys.argv[1:], 150)
asked = enclosed = claims = failures = 0
for seed in chosen:
    case = Case(seed)
    trials = [query_trial(case)]
    asked += len(trials[0].goals)
    enclosed += len(trials[0].found)
    trials += [
        Trial(case.hypotheses, [claim], case.hints, [point])
        for claim, point in case.false_claims(3)
    ]
    claims += len(trials) - 1
    failed = next((trial for trial in trials if trial.fault), None)
    if failed:
        failures += 1
        print(f"FAIL: seed {seed}: {failed.fault}")
        if failures <= 10:
            print(failed.reduced().describe(), flush=True)

print(f"{len(chosen)} scripts, {enclosed} of {asked} enclosures found, {claims} false claims")
print(
    "FAIL" if failures else "PASS",
    ": no sampled value escapes an enclosure or breaks a proved claim",
    sep="",
)
print("PASS" if 2 * enclosed > asked else "FAIL", ": most queries get an enclosure", sep="")
