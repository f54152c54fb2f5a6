"""Compiles small sources with the plugin, in a scratch folder, and prints DejaGnu's results."""
import json
import os
import re
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

BUILD = Path(os.environ.get("GAPPA_BUILD", "build")).resolve()

CUBIC = """\
float cubic(float x)
{
#pragma gappa assume |x| <= 1b-4
  float q = 0.5f + x * 0x1.555556p-3f;
  float y = 1 + (x + x * x * q);
#pragma gappa prove |y - exp(x)| <= BOUND
  return y;
}
"""


def function(signature, *lines):
    """Lines that start with a pragma's keyword are pragmas. The first is line 3."""
    body = [re.sub(r"^(?=(assume|prove|invariant|let) )", "#pragma gappa ", line) for line in lines]
    return "\n".join([signature, "{", *body, "}", ""])


def command(name, *flags):
    """A flag that starts with a letter is an option of the plugin."""
    flags = [flag if flag[0] == "-" else f"-fplugin-arg-gappa-{flag}" for flag in flags]
    return ["gcc", "-O2", f"-fplugin={BUILD}/gappa.so", "-fdiagnostics-plain-output", *flags,
            "-c", name, "-o", f"{name}.o"]


def execute(arguments, variables=None, **options):
    return subprocess.run(arguments, capture_output=True, text=True, errors="replace", timeout=300,
                          env={**os.environ, "LC_ALL": "C", **(variables or {})}, **options)


def gcc(source, *flags, name="unit.c", **options):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(source if isinstance(source, bytes) else source.encode())
    return execute(command(name, *flags), **options)


def gappa_check(*arguments, **options):
    return execute([BUILD / "gappa-check", *arguments], **options)


def reports(folder="reports"):
    return [json.loads(path.read_text()) for path in sorted(Path(folder).glob("*.json"))]


def expect(done, status, *phrases):
    """The exit status, and phrases that come in this order."""
    output = done.stdout + done.stderr
    assert done.returncode == status, output
    at = 0
    for phrase in phrases:
        at = output.find(phrase, at)
        assert at >= 0, f"no '{phrase}' in:\n{output}"
    return output


def main(names):
    failed = False
    for name, test in names.items():
        if not name.startswith("test_") or sys.argv[1:] and name not in sys.argv:
            continue
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                test()
                print(f"PASS: {name[5:]}", flush=True)
            except Exception:
                print(f"{traceback.format_exc()}FAIL: {name[5:]}", flush=True)
                failed = True
    sys.exit(failed)
