#!/usr/bin/env python3
"""Time the plugin on generated C files of two sizes, ten times apart, and print the ratios."""
import argparse
import resource
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path


def polynomial(operations: int) -> str:
    """Horner's scheme, with its round-off as the goal."""
    steps = "".join(f"  y = y * x + {1 / (i + 2)!r};\n" for i in range(operations // 2))
    return ("double f(double x)\n{\n#pragma gappa assume |x| <= 0.5\n  double y = 1;\n" + steps
            + "#pragma gappa prove |y - exact(y)| <= 1b-50\n  return y;\n}\n")


def functions(goals: int) -> str:
    """A goal in each of many functions. No two are alike, so no proof serves twice."""
    return "".join(f"#pragma gappa requires |x| <= 1 / {i + 100}\n"
                   "#pragma gappa ensures |result -/ exp(x)| <= 1b-22\n"
                   f"double f{i}(double x) {{ return 1 + x * (1 + x * {0.5 + i * 1e-9!r}); }}\n"
                   for i in range(goals))


def one_function(goals: int) -> str:
    """Many goals in a row, each of which may use those before it."""
    steps = "".join(f"  y = x * {1 + i / goals!r} + 1;\n#pragma gappa prove y in [1, 3]\n"
                    f"  out[{i}] = y;\n" for i in range(goals))
    return ("void f(double x, double *out)\n{\n#pragma gappa assume x in [0, 1]\n  double y;\n"
            + steps + "}\n")


CASES: list[tuple[str, Callable[[int], str], int]] = [
    ("operations in a function", polynomial, 10000),
    ("goals, one a function", functions, 1000),
    ("goals in one function", one_function, 1000),
]


def cpu_seconds(text: str, flags: list[str], runs: int) -> float:
    """The least of several compilations."""
    times = []
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "unit.c")
        source.write_text(text)
        for _ in range(runs):
            before = resource.getrusage(resource.RUSAGE_CHILDREN)
            subprocess.run(["gcc", "-O2", *flags, "-c", source, "-o", source.with_suffix(".o")],
                           check=True)
            after = resource.getrusage(resource.RUSAGE_CHILDREN)
            times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plugin")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    print(f"{'CPU seconds at -O2':32}{'a tenth':>9}{'whole':>9}{'ratio':>7}{'no plugin':>11}")
    for name, generate, size in CASES:
        small, large = (cpu_seconds(generate(n), [f"-fplugin={options.plugin}"], options.runs)
                        for n in (size // 10, size))
        plain = cpu_seconds(generate(size), [], options.runs)
        print(f"{f'{size:,} {name}':32}{small:9.2f}{large:9.2f}{large / small:7.1f}{plain:11.2f}",
              flush=True)


if __name__ == "__main__":
    main()
