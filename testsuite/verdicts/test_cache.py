#!/usr/bin/env python3
"""Neither a cache, in any state, nor several jobs change what a build says."""
import random
import re
import resource
import signal
import subprocess
import time
from pathlib import Path

from harness import CUBIC, command, expect, gcc, main, reports


def unit(*bounds):
    kernels = [CUBIC.replace("cubic", f"cubic_{i}").replace("BOUND", bound)
               for i, bound in enumerate(bounds)]
    return "".join(kernels).replace("  return", "#pragma gappa prove y - exact(y) in ?\n  return")


MIXED = unit("1e-5", "5e-7", "8e-7", "9e-7", "1e-5")


def outcome(source, *flags, **options):
    """All that a build says, but for its times."""
    done = gcc(source, "verbose", "report=reports", *flags, **options)
    [report] = reports()
    return done.returncode, re.sub(r"\d+\.\d+ s", "", done.stderr), report["goals"]


def entries():
    return {path: path.stat().st_ino for path in sorted(Path("cache").iterdir())}


def test_a_warm_cache_is_read_and_not_rewritten():
    plain = outcome(MIXED)
    assert plain[0] == 1 and plain[1].count("error:") == 1, plain[1]
    assert outcome(MIXED, "cache=cache") == plain
    stored = entries()
    assert len(stored) >= 6
    assert outcome(MIXED, "cache=cache") == plain
    expect(gcc("\n" + re.sub(r"\bq\b", "tail", MIXED), "cache=cache", name="moved.c"), 1)
    assert entries() == stored


def test_damaged_entries_are_replaced():
    plain = outcome(MIXED, "cache=cache")
    whole = {path: path.read_bytes() for path in entries()}
    paths, draw = list(whole), random.Random(1)

    def flip(data):
        at = draw.randrange(len(data))
        return data[:at] + bytes([data[at] ^ 1 << draw.randrange(8)]) + data[at + 1:]

    for damage in [lambda data: b"", lambda data: data[:draw.randrange(len(data))], flip,
                   lambda data: data + b"\0", lambda data: whole[draw.choice(paths)]]:
        for path, data in whole.items():
            path.write_bytes(damage(data))
        assert outcome(MIXED, "cache=cache") == plain
        assert {path: path.read_bytes() for path in entries()} == whole


def test_a_cache_that_cannot_be_written_costs_only_time():
    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (64, 64))

    plain = gcc(MIXED)
    Path("file").touch()
    assert gcc(MIXED, "cache=file/cache").stderr == plain.stderr
    full = subprocess.run(command("unit.c", "cache=cache")[:-3] + ["-S", "unit.c", "-o", "-"],
                          capture_output=True, text=True, preexec_fn=fill_the_disk)
    assert full.returncode == 1 and full.stderr.count("\n") == plain.stderr.count("\n")
    assert not entries()


def test_twenty_compilers_share_a_cache_and_some_are_killed():
    plain = gcc(MIXED)
    driver = subprocess.check_output(["gcc", "-print-prog-name=cc1"], text=True).strip()
    arguments = [driver, "-quiet", *command("unit.c", "cache=cache")[1:-4], "unit.c", "-o", "-"]
    compilers = [subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                                  text=True, env={"LC_ALL": "C"}) for _ in range(20)]
    for victim in compilers[::3]:
        time.sleep(0.05)
        victim.kill()
    for number, compiler in enumerate(compilers):
        said = compiler.communicate(timeout=200)[1]
        assert number % 3 == 0 or (compiler.returncode, said) == (1, plain.stderr), said
    assert gcc(MIXED, "cache=cache").stderr == plain.stderr


def test_jobs_give_the_same_output():
    assert outcome(MIXED, "jobs=4") == outcome(MIXED) == outcome(MIXED, "jobs=3", "cache=cache")


main(globals())
