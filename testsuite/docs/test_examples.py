#!/usr/bin/env python3
"""Compile every C example of the README and the manual, and run every Gappa script.

A block must be proved at -O2, unless a comment on the line before its fence says otherwise:

    <!-- example: reduce.c arm-none-eabi-gcc -Os fails gappa-false -->

Each word is optional. A header is only saved, for the later examples of its page. If the next
block is `text`, each of its lines must be in the real output, where `...` stands for anything.
Links between the pages are checked too.
"""
import os
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

BUILD = Path(os.environ.get("GAPPA_BUILD", "build")).resolve()
BLOCK = re.compile(r"^(?:<!-- example:(?P<settings>[^\n]*)-->\n)?"
                   r"```(?P<language>\w*)\n(?P<body>.*?)^```$", re.M | re.S)


def compile_command(name, words):
    """None if the compiler is one that only check-all provides."""
    compiler = next((word for word in words if re.fullmatch(r"(\w[\w-]*-)?gcc[-\d]*", word)), "gcc")
    plugin = BUILD / "gappa.so"
    if compiler != "gcc":
        if not os.environ.get("GAPPA_CHECK_ALL"):
            return None
        triple = subprocess.check_output([compiler, "-dumpmachine"], text=True).strip()
        plugin = BUILD / triple / "gappa.so"
    flags = [word for word in words if word != compiler]
    return [compiler, "-O2", f"-fplugin={plugin}", f"-I{Path('specs').resolve()}", *flags,
            "-c", name]


def missing_lines(shown, output):
    squeezed = " ".join(output.split())
    return [line for line in shown.splitlines() if not line.startswith("$ ") and not
            re.search(".*".join(map(re.escape, " ".join(line.split()).split("..."))), squeezed)]


def check_example(label, block, shown, folder):
    settings, fails, tag = (block["settings"] or "").partition(" fails")
    words = shlex.split(settings)
    is_script = block["language"] == "gappa"
    named = words and re.fullmatch(r"[\w/]+\.[chg]", words[0])
    name = words.pop(0) if named else "example.g" if is_script else "example.c"
    (folder / name).write_text(block["body"])
    if name.endswith(".h"):
        return
    command = [BUILD / "gappa-check", *words, name] if is_script else compile_command(name, words)
    if not command:
        print(f"UNSUPPORTED: {label} needs make check-all")
        return
    result = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                            text=True, env={**os.environ, "LC_ALL": "C"}, timeout=120)
    missing = missing_lines(shown, result.stdout)
    ok = result.returncode == (1 if fails else 0) and tag.strip() in result.stdout and not missing
    print(f"{'PASS' if ok else 'FAIL'}: {label} {'is rejected' if fails else 'is proved'}")
    if not ok:
        print(result.stdout, *(f"not in the output: {line}" for line in missing), sep="\n")


def check_page(page, folder):
    text = page.read_text()
    blocks = list(BLOCK.finditer(text))
    for block, following in zip(blocks, [*blocks[1:], None]):
        if block["language"] in ("c", "gappa"):
            shown = following["body"] if following and following["language"] == "text" else ""
            line = text.count("\n", 0, block.start()) + 1
            check_example(f"{page}:{line}", block, shown, folder)
    prose = re.sub(r"`[^`]*`", "", BLOCK.sub("", text))
    links = re.findall(r"\]\((?!\w+:)([^)#]+)", prose)
    broken = [link for link in links if not (page.parent / link).exists()]
    print("FAIL:" if broken else "PASS:", f"the links of {page} lead somewhere", *broken)


def main():
    readme, manual = Path("README.md"), sorted(Path("doc").glob("*.md"))
    for page in [readme, *manual]:
        with tempfile.TemporaryDirectory() as folder:
            check_page(page, Path(folder))
    unlisted = [page for page in manual if f"({page})" not in readme.read_text()]
    print("FAIL:" if unlisted else "PASS:", "the README lists every page", *unlisted)


main()
