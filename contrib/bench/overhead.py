#!/usr/bin/env python3
"""Time a 500-line file with no pragma at -O2, with the plugin and without, and print the ratio."""
import argparse
import resource
import subprocess
import tempfile
from pathlib import Path

FUNCTION = """double f{n}(const double *v, int count)
{{
  double sum = 0;
  for (int i = 0; i < count; i++)
    if (v[i] > {n})
      sum += v[i] * v[i] / {n}.5;
  return sum;
}}


"""


def seconds(command: list[str]) -> float:
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime
    start = used()
    subprocess.run(command, check=True)
    return used() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plugin")
    parser.add_argument("--runs", type=int, default=30)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "plain.c")
        source.write_text("".join(FUNCTION.format(n=n) for n in range(50)))
        command = ["gcc", "-O2", "-c", str(source), "-o", f"{scratch}/plain.o"]
        pairs = [(seconds(command), seconds([*command, f"-fplugin={arguments.plugin}"]))
                 for _ in range(arguments.runs)]
    plain, loaded = (min(times) for times in zip(*pairs))
    print(f"without {plain * 1000:.1f} ms, with {loaded * 1000:.1f} ms, ratio {loaded / plain:.3f}")


if __name__ == "__main__":
    main()
