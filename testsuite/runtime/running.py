"""The plugin's test harness, and what the tests of the `runtime` option add to it."""
import sys
from pathlib import Path

import twins

sys.path.append(str(Path(__file__).resolve().parent.parent / "plugin"))
from harness import BUILD, PLUGIN, main, run, succeeds, write  # noqa: E402

__all__ = ["BUILD", "OPTION", "PLUGIN", "SPECS", "main", "run", "run_twins", "succeeds", "write"]

OPTION = "-fplugin-arg-gappa-runtime"
SPECS = Path(__file__).resolve().parents[2] / "specs"
MAIN = "int calls(void);\nint main(void) { return calls(); }\n"


def run_twins(compiler, flags, start=MAIN, emulator=(), libraries=()):
    source, calls = twins.program()
    assert len(calls) < 256
    files = [write("twins.c", source), write("other.c", twins.OTHER_UNIT), write("start.c", start)]
    built = succeeds(*compiler, OPTION, *flags.split(), "-Wall", "-Werror", *files, *libraries)
    assert "at run time" not in built.stderr, built.stderr
    status = run(*emulator, "./a.out").returncode
    assert status == 0, f"{flags}: {calls[status - 1] if 0 < status <= len(calls) else status}"
