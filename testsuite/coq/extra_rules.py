#!/usr/bin/env python3
"""Coq accepts the certificates of the scripts that the kernel's rules are audited on."""
from harness import BUILD, report, report_accepted, run

listed = run(BUILD / "unit/kernel_rules", "--scripts").stdout.splitlines()
report("the audited scripts are listed", len(listed) > 30)
report_accepted(dict(line.split("\t") for line in listed))
