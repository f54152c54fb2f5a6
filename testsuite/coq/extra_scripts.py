#!/usr/bin/env python3
"""Coq accepts the certificate of each true script in the .twins files, and its twin gets none."""
import re

from harness import ROOT, certificate, report, report_accepted

CHOICE = re.compile(r"<<(.*?) :: (.*?)>>")
# Coq's summaries stop at 2^131072, far below those of exponents.twins.
PATHS = [path for path in sorted(ROOT.glob("testsuite/*/*.twins"))
         if path.stem not in ("exponents", "uncertified")]

for path in PATHS:
    scripts = {}
    for paragraph in path.read_text().split("\n\n"):
        title = f"{path.parent.name}/{path.name}: {paragraph.splitlines()[0][2:]}"
        scripts[title] = CHOICE.sub(r"\1", paragraph)
        made = certificate(CHOICE.sub(r"\2", paragraph), "-Ebudget=300000")
        refused = made.returncode == 1 and not made.stdout and " error: " not in made.stderr
        report(f"{title} has a twin with no certificate", refused, made.stderr)
    report_accepted(scripts)
