#!/usr/bin/env python3
"""Coq accepts certificates, and rejects them once their theorem is false."""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

BUILD = Path(os.environ.get("GAPPA_BUILD", "build")).resolve()
ROOT = Path(__file__).resolve().parents[2]
SQUARE = """@rnd = float<ieee_32, ne>; x = rnd(any); y = rnd(x * x);
{ x in [0, 1] -> |y - x * x| <= 1b-25 }"""
SCRIPTS = {
    "a rounding error": SQUARE,
    "cases": "{ x in [-3, 3] /\\ @FIX(x, 0) /\\ x <> 0 -> x >= 1 \\/ x <= -1 }",
    "a hint with a denominator": """{ x in [1, 2] -> (x * x + x) / x in [2, 3] }
        (x * x + x) / x -> x + 1 { x <> 0 };""",
    "names that Coq or the proof uses": "low = fun + 1; { fun in [0, 1] -> low * low in ? }",
    "an operator with a relative error": """
        { a in [1, 2] /\\ b in [1, 2] -> add_rel<40>(a, b) -/ (a + b) in [-1b-40, 1b-40] }""",
    "directed roundings": """{ x in [0.3, 7] -> int<dn>(x) - x in [-1, 0] /\\ int<up>(x) in [1, 7]
        /\\ fixed<-3, zr>(x) >= 0.25 /\\ float<3, -20, od>(x) >= 0.3125 }""",
    "2Sum": """@rnd = float<ieee_64, ne>; a = rnd(a0); b = rnd(b0);
        s rnd= a + b; v rnd= s - a; e rnd= (a - (s - v)) + (b - v);
        { |a| <= 100 /\\ |b| <= 100 -> s + e = a + b }""",
    "a polynomial against cos": """@rnd = float<ieee_32, ne>; x = rnd(x0); y rnd= 1 - x * x * 0.5;
        { |x| <= 0.125 -> |y - cos(x)| <= 1.03e-5 }""",
}
AXIOMS = re.compile(r"(ClassicalDedekindReals|Classical_Prop|FunctionalExtensionality"
                    r"|PrimInt63|Uint63)\.|classic$")


def report(name, good, details=""):
    print("PASS:" if good else "FAIL:", name)
    if not good:
        print(details[-1500:])


def run(*command, **options):
    return subprocess.run(command, text=True, capture_output=True, timeout=1200, **options)


def certificate(script):
    return run(BUILD / "gappa-check", "-Bcoq", input=script)


def coqc(folder, text):
    (folder / "certificate.v").write_text(text)
    return run("coqc", "-Q", BUILD / "coq", "GccGappa", folder / "certificate.v")


def scripts(folder):
    for name, script in SCRIPTS.items():
        made = certificate(script)
        checked = coqc(folder, made.stdout)
        report(f"Coq accepts {name}", "Theorem goal" in made.stdout and checked.returncode == 0,
               made.stderr + checked.stderr)


def theorem(folder):
    text = certificate(SQUARE).stdout
    report("the theorem is in the source's names", "Rabs (y - x * x) <= 1 / 2 ^ 25." in text, text)
    checked = coqc(folder, text + "Print Assumptions goal.\n")
    axioms = re.findall(r"^(\S+)(?=\s+:)", checked.stdout, re.M)
    report("it rests on the standard library's axioms alone",
           axioms and all(AXIOMS.match(axiom) for axiom in axioms), str(axioms) + checked.stderr)
    start = text.index("Theorem goal")
    tighter = text[:start] + text[start:].replace("2 ^ 25", "2 ^ 26")
    report("a false theorem is rejected", "has type" in coqc(folder, tighter).stderr)
    everywhere = text.replace("2 ^ 25", "2 ^ 26").replace("two 25", "two 26")
    everywhere = everywhere.replace("two_ok 25", "two_ok 26")
    report("so is a proof that is changed to match it",
           '"true = true"' in coqc(folder, everywhere).stderr)


def refusals():
    made = certificate("{ x in [0, 1] -> erf(x) in [0, 1] }")
    report("what Coq lacks is named, and nothing is written",
           made.returncode == 1 and not made.stdout and "no model of erf" in made.stderr,
           made.stderr)
    made = certificate("{ x in [0, 1] -> x * x <= 0.99 }")
    report("a false script has no certificate", made.returncode == 1 and not made.stdout)


def demo(folder):
    done = run(sys.executable, ROOT / "coq/certify", "--library", BUILD / "coq", "--jobs", "1",
               "--output", folder / "demo", ROOT / "libm-demo/sine_kernel.c",
               ROOT / "libm-demo/expf.c", "--", "gcc", "-O2", f"-fplugin={BUILD}/gappa.so")
    report("the demo's sine kernel is certified",
           done.returncode == 0 and done.stdout.count("accepted ") >= 2, done.stdout + done.stderr)
    report("a goal with no certificate is listed",
           re.search(r"expf\.c:\d+.*no Coq certificate", done.stdout), done.stdout)


with tempfile.TemporaryDirectory() as scratch:
    scripts(Path(scratch))
    theorem(Path(scratch))
    refusals()
    demo(Path(scratch))
