"""Has gappa-check write certificates, and coqc check them."""
import os
import re
import subprocess
import tempfile
from pathlib import Path

BUILD = Path(os.environ.get("GAPPA_BUILD", "build")).resolve()
ROOT = Path(__file__).resolve().parents[2]


def report(name, good, details=""):
    print("PASS:" if good else "FAIL:", name, flush=True)
    if not good:
        print(details[-1500:], flush=True)


def run(*command, **options):
    return subprocess.run(command, text=True, capture_output=True, timeout=1200, **options)


def certificate(script, *options):
    return run(BUILD / "gappa-check", "-Bcoq", *options, input=script)


def coqc(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "certificate.v").write_text(text)
        return run("coqc", "-q", "-noglob", "-w", "-require-in-module", "-Q", BUILD / "coq",
                   "GccGappa", "certificate.v", cwd=folder)


def objections(texts):
    """For each certificate in turn, why coqc rejects it, or None. Loading the library takes longer
    than most proofs, so they go to one coqc as modules, up to the first that fails."""
    while texts:
        modules = [f"Module M{i}.\n{text}End M{i}.\n" for i, text in enumerate(texts)]
        done = coqc("".join(modules))
        place = re.search(r"line (\d+),[^\n]*\nError", done.stderr)
        line = int(place[1]) if place else 1
        for lines in map(str.splitlines, modules):
            texts = texts[1:]
            if done.returncode and line <= len(lines):
                yield f"{lines[line - 1][:400]}\n{done.stderr[-1000:]}"
                break
            line -= len(lines)
            yield None
