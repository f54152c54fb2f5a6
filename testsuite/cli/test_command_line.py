#!/usr/bin/env python3
"""gappa-check as its users meet it: options, messages, encodings and limits."""
import os
import re
import subprocess
import tempfile

CHECK = os.path.join(os.environ.get("GAPPA_BUILD", "build"), "gappa-check")
THIRD = "{ x in [1, 2] -> x / 3 in ? }"
HINTED = "{ x in [-1, 2] -> x / x in [1, 1] } x / x -> 1;"


def expect(name, script, status, *texts, options=(), whole=None):
    script = script.encode() if isinstance(script, str) else script
    done = subprocess.run([CHECK, *options], input=script, capture_output=True, timeout=300)
    output = (done.stdout + done.stderr).decode()
    good = (
        done.returncode == status
        and all(text in output for text in texts)
        and whole in (None, output)
    )
    print("PASS:" if good and "Sanitizer" not in output else "FAIL:", name)
    if not good:
        print(f"status {done.returncode}\n{output[:1000]}")


def results():
    expect("a proof is silent", "{ 1 + 1 = 2 }", 0, whole="")
    expect(
        "results come in the order of their definitions",
        "a = x + 1; b = x * 1b19; { x in [1, 2] -> b in ? /\\ -x * 0.50 in ? /\\ a in ? }",
        0,
        whole="Results:\n  a in [2, 3]\n"
        "  b in [1b19 {524288, 2^(19)}, 1b20 {1.04858e+06, 2^(20)}]\n"
        "  -(x * 5e-1) in [-1, -1b-1 {-0.5, -2^(-1)}]\n",
    )
    expect(
        "ends are rounded outward",
        THIRD,
        0,
        "[341b-10 {0.333008, 2^(-1.58637)}, 683b-10 {",
        options=["-Eprecision=10"],
    )
    expect(
        "a relative error",
        "{ x in [1, 2] -> int<dn>(x) -/ int<dn>(x) in ? }",
        0,
        "  fixed<0,dn>(x) -/ fixed<0,dn>(x) in [0, 0]\n",
    )
    expect(
        "one query in two places has one result",
        "{ (x in [0, 1] -> x in ?) /\\ (x in [2, 3] -> x in ?) }",
        0,
        whole="Results:\n  x in [0, 3]\n",
    )
    expect("an equality with a constant", "{ x in [2, 3] -> x = 1 }", 1, "best: [2, 3]")
    expect("contradictory hypotheses", "{ x in [1, 2] /\\ x in [3, 4] -> x in ? }", 0, "pointless")
    expect(
        "a failure keeps the other results",
        "{ x in [1, 2] -> x + 1 in ? /\\ x + 2 in [2, 3] }",
        1,
        "Results:\n  x + 1 in [2, 3]\nError: some properties were not satisfied:\n"
        "  BND(x + 2), best: [3, 4]\nCounterexample: 'x + 2 in [2, 3]' is false for\n  x = ",
    )
    expect(
        "a negation that fails",
        "{ x in [1, 2] -> not x + 1 in [2, 3] }",
        1,
        "Error: ",
        "Counterexample",
    )
    expect(
        "an unbound variable", "{ x - x in ? }", 0, "Warning: x is a variable without definition"
    )
    expect(
        "a second name",
        "a = 42;\nb = 42; { a - b in ? }",
        0,
        "<stdin>:2:1: warning: renaming identifier 'a' as 'b'",
        "b - b in [0, 0]",
    )
    expect(
        "a signed divisor", "{ x in [1, 2] -> 1 / -x * x in ? }", 0, ":1:22: warning: as in Gappa"
    )


def hints():
    expect(
        "a false hint",
        "{ 1 in ? }\nx * (y - 2) -> x * y - x;",
        1,
        "<stdin>:2:1: error: the two sides of this hint are not equal",
        options=["-Wno-hint-difference"],
    )
    expect(
        "a hint that divides by zero",
        "{ 1 in ? } y -> y * (x - x) / (x - x);",
        1,
        "zero appears as a denominator",
    )
    expect("a hint's denominator", HINTED, 0, "the expression (x) has been assumed to be nonzero")
    expect("the same in silence", "#@-Wno-null-denominator\n" + HINTED, 0, whole="")


def options():
    expect("--help", "", 0, "Usage: gappa-check", "-Ebudget", options=["--help"])
    expect("--version", "", 0, "gappa-check ", options=["--version"])
    expect(
        "Gappa's tuning options",
        THIRD,
        0,
        "Results:",
        options=[
            "-Edichotomy=50",
            "-Echange-threshold=0",
            "-Eno-auto-dichotomy",
            "-Wno-dichotomy-failure",
            "-Bnull",
        ],
    )
    expect("-Mstatistics", THIRD, 0, "Statistics:", options=["-Mstatistics"])
    expect(
        "-Munconstrained",
        "{ x in [-1, 2] -> x / x in [1, 1] }",
        0,
        "Warning: some properties were assumed:\n  NZR(x)\n",
        options=["-Munconstrained"],
    )
    expect("the same is false without it", "{ x in [-1, 2] -> x / x in [1, 1] }", 1, "  x = 0\n")
    expect(
        "-Ereverted-fma",
        "{ x in [1, 1] -> fma(x, 2, 3) in ? } #@ -Ereverted-fma",
        0,
        "3 + x * 2 in",
    )
    expect(
        "-Ebudget",
        "{ x in [0, 3] -> sin(x * x) * cos(x) <= 0.6 }",
        1,
        "-Ebudget=N",
        options=["-Ebudget=1"],
    )
    expect("an option in a plain comment", "# #@ -Efoo\n" + THIRD, 0)
    expect("a misspelt option", "", 1, "did you mean '-Eprecision'?", options=["-Eprecison=9"])
    expect("an option with a bad value", "", 1, "needs an integer", options=["-Eprecision=-3"])
    expect(
        "a mode in a script",
        "\n#@ -Eprecision=70 -Munconstrained\n" + THIRD,
        1,
        ":2:19: error: option",
    )
    expect("a missing file", "", 1, "'no such.g': No such file", options=["no such.g"])
    expect("a folder", "", 1, "Is a directory", options=["."])
    expect("two files", "", 1, "one script at a time", options=["a.g", "b.g"])


def syntax_errors():
    with tempfile.NamedTemporaryFile("w", suffix=".g", encoding="utf-8") as file:
        file.write("# é\n{\u00a0x in [1, 2 -> x in ? }\n")
        file.flush()
        expect(
            "file, line, column and caret",
            "",
            1,
            options=[file.name],
            whole=f"{file.name}:2:14: error: expected ']' before '->'\n"
            "  {\u00a0x in [1, 2 -> x in ? }\n               ^~\n",
        )
    for script, message in [
        ("", "1:1: error: expected a definition or '{' at the end"),
        ("a = 1\n{ a in ? }", "2:1: error: expected an operator or ';'"),
        ("a = 1; a = 1; { a in ? }", "redefinition of identifier 'a'"),
        ("b = a; a = 1; { a in ? }", "already in use as a variable"),
        ("x add_rel<9>= 1; { x in ? }", "rounding operator expected"),
        ("{ float<ieee_32>(x) in ? }", "',' and a rounding direction"),
        ("{ int<rn>(x) in ? }", "unknown rounding direction 'rn'"),
        ("{ int<zr>(x, y) in ? }", "incorrect number of arguments for 'int<zr>'"),
        ("{ x in ? -> x <= 1 }", "undefined intervals are restricted to conclusions"),
        ("{ x in [2, 1] }", "empty interval"),
        ("{ x \u2264 1 }", "less-or-equal sign (U+2264)"),
        ("{ x <= 2^3 }", "'1b-53'"),
        ("{ x <= 0.1f }", "malformed number '0.1f'"),
        ("{ x <= 1 \0 }", "unexpected byte 0x00"),
    ]:
        expect(ascii(script), script, 1, message)


def encodings():
    text = "# Schéma\n#@ -Eprecision=4\n{ x in [-3, 1] ->\n x / 3 in ? }\n"
    forms = {
        name: text.encode(name)
        for name in ("utf-8", "utf-8-sig", "latin-1", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    }
    forms |= {
        "CRLF": text.replace("\n", "\r\n"),
        "CR": text.replace("\n", "\r"),
        "a minus sign": text.replace("-3", "\u22123"),
        "hard spaces": text.replace(" in", "\u00a0in"),
    }
    for name, script in forms.items():
        expect(name, script, 0, whole="Results:\n  x / 3 in [-1, 11b-5 {0.34375, 2^(-1.54057)}]\n")
    expect("damaged UTF-16", text.encode("utf-16")[:-1], 1, "damaged UTF-16")


def limits():
    powers = "".join(f"p{i + 1} = p{i} * p{i} + y{i};" for i in range(40))
    for name, script in {
        "a binary exponent": "{ 1b1000000000 in ? }",
        "a decimal exponent": "{ 1e999999999 in ? }",
        "an exponent past any integer": "{ 0x1p-" + "9" * 99 + " in ? }",
        "a precision": "{ float<4294967349, ne>(x) in ? }",
        "digits": "{ " + "7" * 200000 + " in ? }",
        "many large numbers": "{ " + "+".join(f"{i}b999999" for i in range(9999)) + " in ? }",
        "brackets": "{ " + "(" * 1000000,
        "signs": "{ " + "-" * 1000000,
        "negations": "{ " + "not " * 1000000,
        "a long sum": "{ x" + "+x" * 1000000 + " in ? }",
        "a chain of definitions": "".join(f"a{i + 1} = |a{i}|;" for i in range(200000)),
        "size": " " * (65 << 20),
        "expansion": powers + "{ 1 in ? } p40 * (p39 + 1) -> p40 * p39 + p40 + p38 * p37;",
    }.items():
        expect(
            f"the limit on {name}", script, 1, "error: ", "limit" if name != "expansion" else "hint"
        )
    expect(
        "deep brackets within the limit",
        "{ " + "(" * 40000 + "1" + ")" * 40000 + " <= 1 }",
        0,
        whole="",
    )
    expect(
        "a deep sum within the limit",
        "{ x in [0, 1] -> x" + "+x" * 90000 + " <= 90001 }",
        0,
        whole="",
    )
    expect("a large exponent within the limit", "{ 1b-999999 * 1e300000 <= 1 }", 0, whole="")


def budgets():
    for name, length, step in (
        ("rewritings", 12, "bit_xor({0}, bit_and({0} * 2, 0x" + "5" * 58 + "))"),
        ("error forms", 300, "log(1 + exp({0}) * y)"),
    ):
        script = "".join(f"a{i + 1} = {step.format(f'a{i}')};" for i in range(length))
        script += f"{{ @FIX(a0, 0) /\\ a0 in [0, 20] /\\ y in [0.1, 0.2] -> a{length} <= 0.2 }}"
        command = [CHECK, "-Mstatistics", "-Ebudget=100000"]
        done = subprocess.run(command, input=script, capture_output=True, text=True, timeout=300)
        steps = re.search(r"(\d+) steps of the budget", done.stderr)
        good = steps and int(steps[1]) < 3000000
        print("PASS:" if good else "FAIL:", f"{name} stop soon after the budget")


for group in (results, hints, options, syntax_errors, encodings, limits, budgets):
    group()
