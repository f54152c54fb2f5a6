#!/usr/bin/env python3
"""Change one constant, table entry, sign or comparison of the demo at a time.

Each mutant is built without the plugin and run against MPFR. One that is seen to break its
function's claim must then fail to build with the plugin. The run goes on until COUNT mutants have
been seen to break a claim, and prints a PASS: or FAIL: line for each.
"""
import argparse
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

DEMO = Path(__file__).resolve().parent.parent
FUNCTIONS = ["sine_kernel", "expf", "logf", "sinf", "exp", "log", "exp_rn"]
KINDS = ["constant", "table entry", "sign", "comparison"]
SAMPLES = "10000"
TIME_LIMIT_S = 300
TOKEN = re.compile(r"""
    (?P<skipped> /\*.*?\*/ | //[^\n]* | \#(?:pragma|include)(?:\\\n|[^\n])*
               | \#define\ (?:LOWEST|LOWEST_NORMAL|HIGHEST)\ [^\n]*  # The claims use these.
               | [A-Za-z_]\w* | << | >> )
  | (?P<real> 0x[0-9a-f.]+p[-+]?\d+ )
  | (?P<integer> 0x[0-9a-f]+ | \d+ )
  | (?P<sign> [-+] )
  | (?P<comparison> [<>=!]= | [<>] )
""", re.X | re.S)
OTHER_COMPARISONS = {"<": ["<=", ">"], "<=": ["<", ">="], ">": [">=", "<"], ">=": [">", "<="],
                     "==": ["!="], "!=": ["==", "<", ">"]}


class Site(NamedTuple):
    file: str
    token: re.Match[str]
    kind: str


class Variant(NamedTuple):
    """A build of the demo: the folder of its objects, and the flags that made them."""
    folder: Path
    flags: list[str]


def files_of(name: str) -> set[str]:
    headers = re.findall(r'#include "(.*)"', (DEMO / name).read_text())
    return {name}.union(*map(files_of, headers))


def sites_in(name: str) -> Iterator[Site]:
    text = (DEMO / name).read_text()
    table = re.search(r"\] = \{", text)
    for token in TOKEN.finditer(text):
        group = str(token.lastgroup)
        if group == "skipped":
            continue
        if table and token.start() > table.start():
            yield Site(name, token, "table entry")
        else:
            yield Site(name, token, "constant" if group in ("real", "integer") else group)


def replacement(token: re.Match[str], rng: random.Random) -> str:
    text = token.group()
    if token.lastgroup == "real":
        return (float.fromhex(text) * (1 + rng.choice([-1, 1]) * 2.0 ** -rng.randint(1, 52))).hex()
    if token.lastgroup == "integer":
        value = int(text, 0)
        return hex(value ^ (1 << rng.randrange(max(value.bit_length(), 1))))
    if token.lastgroup == "sign":
        return "+" if text == "-" else "-"
    return rng.choice(OTHER_COMPARISONS[text])


def mutants(seed: int) -> Iterator[tuple[str, Site, str]]:
    """Goes round the functions and the kinds, and never gives a mutant twice."""
    rng = random.Random(seed)
    sites = {function: [site for name in sorted(files_of(function + ".c"))
                        for site in sites_in(name)] for function in FUNCTIONS}
    seen = set()
    for turn in range(100000):
        function, kind = FUNCTIONS[turn % len(FUNCTIONS)], KINDS[turn % len(KINDS)]
        choices = [site for site in sites[function] if site.kind == kind]
        if choices:
            site = rng.choice(choices)
            text = replacement(site.token, rng)
            key = (function, site.file, site.token.start(), text)
            if key not in seen:
                seen.add(key)
                yield function, site, text


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, timeout=TIME_LIMIT_S)


def breaks_claim(source: Path, variant: Variant) -> bool:
    others = [path for path in variant.folder.glob("*.o") if path.stem != source.stem]
    sampler = [variant.folder.parent / "check" / name for name in ("sample.o", "subject.o")]
    program = source.with_name("sample")
    if run("gcc", *variant.flags, source, *others, *sampler, "-lmpfr", "-lm", "-o",
           program).returncode:
        return False
    return run(program, SAMPLES, source.stem).returncode != 0


def verdict(source: Path, variant: Variant, plugin: str) -> str:
    """The tag of the first error, `built`, or `crashed`."""
    try:
        result = run("gcc", *variant.flags, f"-fplugin={plugin}", "-c", source, "-o",
                     source.with_suffix(".o"))
    except subprocess.TimeoutExpired:
        return "hung"
    if result.returncode == 0:
        return "built"
    tag = re.search(r"error: .*\[(gappa-\w+)\]", result.stderr)
    return tag.group(1) if tag and "internal compiler error" not in result.stderr else "crashed"


def judge(copy: Path, variants: list[Variant], plugin: str, count: int, seed: int) -> bool:
    tally: Counter[str] = Counter()
    tried = 0
    for function, site, text in mutants(seed):
        if tally.total() == count:
            break
        variant = variants[tried // len(FUNCTIONS) % len(variants)]
        tried += 1
        original, (start, end) = site.token.string, site.token.span()
        (copy / site.file).write_text(original[:start] + text + original[end:])
        source = copy / (function + ".c")
        if breaks_claim(source, variant):
            tag = verdict(source, variant, plugin)
            tally[tag] += 1
            line = original.count("\n", 0, start) + 1
            print(f"{'PASS' if tag.startswith('gappa-') else 'FAIL'}: {function} "
                  f"({variant.folder.name}) with {text} for {site.token.group()} "
                  f"at {site.file}:{line}: {tag}", flush=True)
        (copy / site.file).write_text(original)
    print(f"{tried} mutants, of which {tally.total()} broke a claim:",
          ", ".join(f"{number} {tag}" for tag, number in tally.most_common()))
    return tally.total() == count and all(tag.startswith("gappa-") for tag in tally)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plugin", required=True)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("builds", nargs="+", type=Path, help="folders such as build/demo/fma")
    options = parser.parse_args()
    variants = [Variant(folder, (folder / "flags").read_text().split())
                for folder in options.builds]
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(DEMO, Path(scratch, "demo")))
        return 0 if judge(copy, variants, options.plugin, options.count, options.seed) else 1


if __name__ == "__main__":
    sys.exit(main())
