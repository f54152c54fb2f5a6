#!/usr/bin/env python3
"""The engine's folders include one another in one direction, that of doc/architecture.md."""
import graphlib
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ENGINE = ROOT / "engine"
ORDER = re.findall(r"^\| `engine/(\w+)/` \|", (ROOT / "doc/architecture.md").read_text(), re.M)


def report(name, faults):
    print("FAIL:" if faults else "PASS:", name, *faults, flush=True)


includes: dict[str, set[str]] = {}
for source in ENGINE.glob("*/**/*.[ch]"):
    own = source.parent.relative_to(ENGINE).as_posix()
    used = re.findall(r'^#include "([\w/]+)/\w+\.h"', source.read_text(), re.M)
    includes.setdefault(own, set()).update(set(used) - {own})

tops = {(own.split("/")[0], other.split("/")[0]) for own in includes for other in includes[own]}
report("the manual lists every folder",
       sorted({own.split("/")[0] for own in includes} ^ set(ORDER)))
report("a folder includes only those before it",
       [f"{a}>{b}" for a, b in sorted(tops) if a in ORDER and b in ORDER[ORDER.index(a) + 1:]])
try:
    graphlib.TopologicalSorter(includes).prepare()
    report("no subfolders include each other", [])
except graphlib.CycleError as error:
    report("no subfolders include each other", error.args[1])
