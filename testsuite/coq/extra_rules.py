#!/usr/bin/env python3
"""Coq accepts the certificates of the scripts that the kernel's rules are audited on."""
from harness import BUILD, certificate, report, report_accepted, run

listed = run(BUILD / "unit/kernel_rules", "--scripts").stdout.splitlines()
report("the audited scripts are listed", len(listed) > 30)
scripts = dict(line.split("\t") for line in listed)
refusal = certificate(scripts.pop("evaluation"))
report("a proof that tries each input says that it has no certificate",
       "inputs one by one" in refusal.stderr and "Theorem" not in refusal.stdout, refusal.stderr)
report_accepted(scripts)
