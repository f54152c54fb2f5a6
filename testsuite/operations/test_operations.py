#!/usr/bin/env python3
"""The host's operations at -O2, and a proof that the comparison can fail."""
import tempfile

import campaign
import settings

campaign.run(settings.HOST, 30)
with tempfile.TemporaryDirectory() as folder:
    outcome = campaign.run_setting(settings.Setting("gcc", "-O1", "memory"), 1, 10, folder,
                                   lambda runs: runs[:-1] + bytes([runs[-1] ^ 0x40]))
print(f"{'PASS' if outcome.faults else 'FAIL'}: a wrong bit in a result is noticed")
