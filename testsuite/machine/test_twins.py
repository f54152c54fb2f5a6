#!/usr/bin/env python3
"""Proves each kernel of this folder, and rejects its nearly true twin.

A paragraph of a C file is one case, named by its first comment. T(a, b) is a in the kernel and b in
the twin. A line `// flags: [COMPILER] FLAGS` gives one way to compile the file. Where the name
ends in "is not refuted", the twin is true too, and may go unproved but must not be called false.
"""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
BUILD = Path(os.environ.get("GAPPA_BUILD", "build")).resolve()
BUDGET = 5000000
REJECTION = re.compile(r"\[gappa-(false|unproved|unsupported|budget)\]")


def cases(source):
    line = 1
    for paragraph in source.read_text().split("\n\n"):
        count = paragraph.count("\n") + 1
        if re.search(r"\bT\(", paragraph):
            yield re.search(r"/\* (.*?)\.?( \*/|\n)", paragraph)[1], range(line, line + count)
        line += count + 1


def errors(command, source, choice):
    """Each error's line and text."""
    options = [f"-DT(a,b)={choice}", f"-fplugin-arg-gappa-budget={BUDGET}"]
    done = subprocess.run([*command, *options, "-c", source, "-o", os.devnull],
                          capture_output=True, text=True, timeout=600)
    found = [(int(line), text) for line, text in
             re.findall(rf"{source.name}:(\d+):\d+: error: (.*)", done.stderr)]
    if bool(found) != bool(done.returncode) or "internal compiler error" in done.stderr:
        found.append((0, done.stderr))
    return found


def compiler_command(flags):
    words = flags.split()
    if words[0].startswith("-"):
        return ["gcc", f"-fplugin={BUILD}/gappa.so", *words]
    if not os.environ.get("GAPPA_CHECK_ALL") or not shutil.which(words[0]):
        return None
    triple = subprocess.check_output([words[0], "-dumpmachine"], text=True).strip()
    return [words[0], f"-fplugin={BUILD}/{triple}/gappa.so", *words[1:]]


def check(source, flags):
    command = compiler_command(flags)
    if not command:
        return
    kernel, twin = errors(command, source, "a"), errors(command, source, "b")
    named = list(cases(source))
    for name, lines in named:
        label = f"{source.name} {flags}: {name}"
        faults = [text for line, text in kernel if line in lines]
        print(f"FAIL: {label}: {faults[0]}" if faults else f"PASS: {label}")
        if name.endswith("is not refuted"):
            refuted = any(line in lines and "[gappa-false]" in text for line, text in twin)
            print(f"{'FAIL' if refuted else 'PASS'}: {label}: nor is its twin")
            continue
        rejected = any(line in lines and REJECTION.search(text) for line, text in twin)
        print(f"{'PASS' if rejected else 'FAIL'}: {label}: the twin is rejected")
    for line, text in kernel + [error for error in twin if not error[0]]:
        if not any(line in lines for _, lines in named):
            print(f"FAIL: {source.name} {flags}: line {line}: {text}")


def main():
    for source in [Path(name) for name in sys.argv[1:]] or sorted(HERE.glob("*.c")):
        for flags in re.findall(r"^// flags: (.*)", source.read_text(), re.MULTILINE):
            check(source, flags)


if __name__ == "__main__":
    main()
