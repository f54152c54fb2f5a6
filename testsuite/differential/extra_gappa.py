#!/usr/bin/env python3
"""gappa-check beside Gappa, on the random scripts that both read: their enclosures must meet, and
ours should rarely be wider. Usage: [FIRST_SEED [COUNT]]. GAPPA_VERBOSE=1 shows the wider ones."""
import os
import shutil
import sys

from cases import Case
from model import is_plain, script_text
from runner import enclosures, label, query_trial, run, seeds

if not shutil.which("gappa"):
    print("UNSUPPORTED: gappa is not installed")
    sys.exit()

sys.set_int_max_str_digits(0)
compared = wider = tighter = disjoint = 0
for seed in seeds(sys.argv[1:], 150):
    case = Case(seed)
    if not case.kernel.plain or not is_plain(case.hypotheses):
        continue
    trial = query_trial(case)
    theirs = enclosures(run(["gappa"], trial.text, seconds=1)[1])
    for goal in trial.goals:
        if label(goal.args) not in theirs:
            continue
        low, high = theirs[label(goal.args)]
        ours = trial.found.get(label(goal.args), (-float("inf"), float("inf")))
        slack = (high - low) / 100 + (abs(low) + abs(high)) / 2**50
        is_wider = ours[0] < low - slack or ours[1] > high + slack
        # Any range fits the relative error of zero against zero.
        is_disjoint = len(goal.args) == 1 and (ours[0] > high or ours[1] < low)
        compared += 1
        wider += is_wider
        tighter += not is_wider and (ours[0] > low + slack or ours[1] < high - slack)
        disjoint += is_disjoint
        if is_disjoint or (is_wider and os.environ.get("GAPPA_VERBOSE")):
            print(
                f"# seed {seed}: [{float(ours[0]):g}, {float(ours[1]):g}] against Gappa's",
                f"[{float(low):g}, {float(high):g}]",
            )
            print(script_text(case.hypotheses, [goal], case.hints))

print(f"{compared} enclosures: {tighter} tighter than Gappa's by over 1%, {wider} wider or missing")
print("PASS" if compared and not disjoint else "FAIL", ": every enclosure meets Gappa's", sep="")
print(
    "PASS" if 10 * wider <= compared else "FAIL", ": at most a tenth are wider than Gappa's", sep=""
)
