#!/usr/bin/env python3
"""A compiler of another version stops make at once."""
import subprocess
import tempfile
from pathlib import Path

with tempfile.TemporaryDirectory() as folder:
    compiler = Path(folder, "gcc")
    compiler.write_text("#!/bin/sh\necho 15.1.0\n")
    compiler.chmod(0o755)
    done = subprocess.run(["make", "-s", f"TARGET_GCC={compiler}", f"BUILD={folder}/build"],
                          cwd=Path(__file__).resolve().parents[2], capture_output=True, text=True,
                          timeout=60)
    lines = (done.stdout + done.stderr).splitlines()
    stops = done.returncode and len(lines) == 1 and "GCC 11, 12, 13 and 14" in lines[0]
    built = Path(folder, "build").exists()
print(*lines, f"{'PASS' if stops and not built else 'FAIL'}: GCC 15 is refused in one line",
      sep="\n")
