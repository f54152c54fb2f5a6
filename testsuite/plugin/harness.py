"""Runs compilers in a scratch folder, and prints a result line for each test function."""
import os
import subprocess
import tempfile
import traceback
from pathlib import Path

BUILD = Path(os.environ.get("GAPPA_BUILD", "build")).resolve()
PLUGIN = f"-fplugin={BUILD}/gappa.so"

HALF = """
double half(double x)
{
#pragma gappa assume x in [1, 2]
  double y = x / 2;
#pragma gappa prove y in [0.5, HIGH]
  return y;
}
"""


def run(*command, **environment):
    return subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=120,
                          env={**os.environ, "LC_ALL": "C", **environment})


def succeeds(*command, **environment):
    done = run(*command, **environment)
    assert done.returncode == 0, done.stderr
    return done


def fails_with(text, *command, **environment):
    done = run(*command, **environment)
    assert done.returncode != 0 and text in done.stderr, done.stderr
    assert "internal compiler error" not in done.stderr, done.stderr
    return done


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return name


def main(namespace):
    for name, test in list(namespace.items()):
        if not name.startswith("test_"):
            continue
        with tempfile.TemporaryDirectory() as scratch:
            os.chdir(scratch)
            try:
                test()
                outcome = "PASS"
            except AssertionError:
                print(traceback.format_exc())
                outcome = "FAIL"
        print(f"{outcome}: {name[len('test_'):].replace('_', ' ')}")
