#!/usr/bin/env python3
"""Coq accepts certificates, and rejects them once their theorem is false."""
import os
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from harness import BUILD, ROOT, certificate, coqc, report, report_accepted, run

SQUARE = """@rnd = float<ieee_32, ne>; x = rnd(any); y = rnd(x * x);
{ x in [0, 1] -> |y - x * x| <= 1b-25 }"""
SCRIPTS = {
    "a rounding error": SQUARE,
    "cases": "{ x in [-3, 3] /\\ @FIX(x, 0) /\\ x <> 0 -> x >= 1 \\/ x <= -1 }",
    "a hint with a denominator": """{ x in [1, 2] -> (x * x + x) / x in [2, 3] }
        (x * x + x) / x -> x + 1 { x <> 0 };""",
    "names that Coq or the proof uses": """low = fun + 1; Eval = Inline * low; y = Eval + 0;
        { fun in [0, 1] /\\ Inline in [0, 1] -> low * low in ? /\\ Eval * y <= 4 }""",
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
INNER_MODULE = r"(?s)\nModule (\w+)\.\n.*?\nEnd \1\."
AXIOMS = re.compile(r"(ClassicalDedekindReals|Classical_Prop|FunctionalExtensionality"
                    r"|PrimInt63|Uint63)\.|classic$")


def assumptions(text):
    checked = coqc(text + "Print Assumptions goal.\n")
    return re.findall(r"^(\S+)(?=\s+:)", checked.stdout, re.M), checked.stderr


def theorem():
    text = certificate(SQUARE).stdout
    report("the theorem is in the source's names",
           "  0 <= x <= 1 ->\n  Rabs (y - x * x) <= 1 / 2 ^ 25." in text, text)
    script = "{ x in [1, 2] /\\ y = x -> x >= 1 /\\ (y <= 2 \\/ y = 0) /\\ x <> 3 }"
    several = certificate(script).stdout
    report("it has a line for each premise and each conclusion",
           "  y = x ->\n  1 <= x /\\\n  (y <= 2 \\/ y = 0) /\\\n  x <> 3.\n" in several
           and coqc(several).returncode == 0, several)
    start = text.index("Theorem goal")
    tighter = text[:start] + text[start:].replace("2 ^ 25", "2 ^ 26")
    report("a false theorem is rejected", "has type" in coqc(tighter).stderr)
    everywhere = text.replace("2 ^ 25", "2 ^ 26").replace("two 25", "two 26")
    everywhere = everywhere.replace("two_ok 25", "two_ok 26")
    report("so is a proof that is changed to match it", '"true = true"' in coqc(everywhere).stderr)


def library():
    sources = {path.stem: path.read_text() for path in ROOT.glob("coq/*.v")}
    names = [f"{module}.{name}" for module, text in sources.items()
             for name in re.findall(r"^Lemma (\w+)", re.sub(INNER_MODULE, "", text), re.M)]
    uses = "".join(f"pose proof (@{name}). " for name in names)
    axioms, errors = assumptions(f"From GccGappa Require {' '.join(sources)}.\n"
                                 f"Theorem goal : True. Proof. {uses}exact I. Qed.\n")
    report("every lemma rests on the standard library's axioms alone",
           len(names) > 500 and axioms and all(map(AXIOMS.match, axioms)), f"{axioms}\n{errors}")
    # A certificate imports its modules in any order. These two it never imports.
    defined = Counter(name for module, text in sources.items()
                      if module not in ("Enclosure", "Derivatives")
                      for name in defined_in(re.sub(INNER_MODULE, "", text)))
    hidden = [name for name, count in defined.items() if count > 1]
    report("no module hides a name of another", not hidden, str(hidden))


def defined_in(text):
    names = re.findall(r"^(?:Definition|Lemma|Fixpoint|Record|Inductive) (\w+)", text, re.M)
    for body in re.findall(r"^(?:Inductive|Record) .*?:=(.*?)\.$", text, re.M | re.S):
        names += re.findall(r"(?:^|\|)\s*([A-Z]\w*)", body) + re.findall(r"[{;]\s*(\w+) :", body)
    return set(names)


def denominators():
    script = "{ y / x in [0, 2] /\\ |x| <= 1 -> |y| <= 2 } y -> y / x * x;"
    made = certificate(script)
    report("a hypothesis that bounds a quotient may say that it exists, with a warning",
           "  x <> 0 ->\n" in made.stdout and "Warning: in the theorem" in made.stderr
           and coqc(made.stdout).returncode == 0, made.stderr)
    made = certificate(script.replace("|x| <= 1", "|y| <= 2"))
    report("it does not where the script is proved as it is written",
           "Theorem goal" in made.stdout and "x <> 0 ->" not in made.stdout, made.stdout)


def refusals():
    made = certificate("{ |x| <= 1 -> x / x <= 1 /\\ x / x >= 1 }", "-Munconstrained")
    report("no other denominator is assumed: the reason is given, and nothing is written",
           made.returncode == 1 and not made.stdout and "a denominator" in made.stderr, made.stderr)
    made = certificate("{ x in [0, 1b200000] -> x >= 0 }")
    report("what the library lacks is named",
           made.returncode == 1 and not made.stdout and "no model of a number" in made.stderr)
    made = certificate("{ x in [0, 1] -> x * x <= 0.99 }")
    report("a false script has no certificate", made.returncode == 1 and not made.stdout)


def demo(folder):
    (folder / "huge.c").write_text("void f(double x) {\n#pragma gappa assume x in [0, 1]\n"
                                   "#pragma gappa prove x <= 1b200000\n}\n")
    sources = [ROOT / "libm-demo/sine_kernel.c", ROOT / "libm-demo/expf.c", folder / "huge.c"]
    done = run(sys.executable, ROOT / "coq/certify", "--library", BUILD / "coq", "--jobs", "1",
               "--output", folder / "demo", *sources, "--", "gcc", "-O2",
               f"-fplugin={BUILD}/gappa.so")
    report("the demo's sine kernel and expf are certified",
           done.returncode == 0 and "4 accepted, 0 rejected, 1 without" in done.stdout,
           done.stdout + done.stderr)
    report("a goal with no certificate is listed",
           re.search(r"huge\.c:3:.*no Coq certificate", done.stdout), done.stdout)


def recompiled(folder):
    source, output = folder / "kernel.c", folder / "proofs"
    function = ("double {}(double x) {{\n#pragma gappa assume x in [1, 2]\n"
                "#pragma gappa prove x <= {}\n  return x; }}\n")

    def certified(text):
        source.write_text(text)
        run("gcc", f"-fplugin={BUILD}/gappa.so", f"-fplugin-arg-gappa-coq={output}", "-c", source,
            "-o", os.devnull)
        return sorted("_".join(path.stem.split("_")[2:]) for path in output.glob("kernel_*.v"))

    first = certified(function.format("f", 2) + function.format("g", 3))
    (output / "notes.v").write_text("")
    second = certified("\n" + function.format("f", 1) + function.format("g", 3))
    report("a goal that moved or became false leaves no certificate behind",
           (first, second) == (["f_3", "g_7"], ["g_8"]) and (output / "notes.v").exists(),
           f"{first} {second}")


def wording(folder):
    (folder / "named.c").write_text("""double f(double *p) {
        #pragma gappa assume *p in [1, 2]
          double y = *p * *p;
        #pragma gappa prove y in [1, 4]
          y = y * *p;
          double y_1 = y + 100;
        #pragma gappa prove y <= 8 /\\ y_1 >= 99 + (*p)
          return y_1; }""")
    run("gcc", f"-fplugin={BUILD}/gappa.so", f"-fplugin-arg-gappa-coq={folder}", "-c",
        folder / "named.c", "-o", os.devnull)
    text = next(folder.glob("named_*_7.v")).read_text()
    report("a numbered name never takes one of the source's", "<= y_1." in text, text)
    report("a pragma cannot open a comment", coqc(text).returncode == 0, text)


def installed(folder):
    done = run("make", "-C", ROOT, "install", f"BUILD={os.path.relpath(BUILD, ROOT)}",
               f"PREFIX={folder}/prefix")
    (folder / "square.v").write_text(certificate(SQUARE).stdout)
    checked = run("env", f"COQPATH={folder}/prefix/lib/coq", "coqc", "square.v", cwd=folder)
    report("coqc finds the installed library", checked.returncode == 0,
           done.stderr + checked.stderr)


report_accepted(SCRIPTS)
theorem()
library()
denominators()
refusals()
with tempfile.TemporaryDirectory() as scratch:
    demo(Path(scratch))
    recompiled(Path(scratch))
    wording(Path(scratch))
    installed(Path(scratch))
