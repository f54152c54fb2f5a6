"""Runs the compiler under test and the programs that it makes, within limits."""
import argparse
import functools
import os
import platform
import re
import resource
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

BUILD = Path(os.environ.get("GAPPA_BUILD", "build")).resolve()
MEMORY_LIMIT = 3 << 30
DIAGNOSTIC = re.compile(r"^(?:\./)?([^:\s]+):(\d+):(?:\d+:)? (warning|error): (.*) \[gappa-(\w+)\]",
                        re.M)
PROCESSOR_FEATURES = {"-mfma": "fma", "-mavx2": "avx2", "-msse4.1": "sse4_1"}


class Diagnostic(NamedTuple):
    file: str
    line: int
    is_error: bool
    text: str
    tag: str
    notes: str

    def is_about_side_goal(self):
        return "because of" in self.text


class Outcome(NamedTuple):
    command: list[str]
    status: int
    output: str
    seconds: float  # Of CPU
    megabytes: float

    def diagnostics(self):
        found = list(DIAGNOSTIC.finditer(self.output))
        ends = [match.start() for match in found[1:]] + [len(self.output)]
        return [Diagnostic(match[1], int(match[2]), match[3] == "error", match[4], match[5],
                           self.output[match.start():end]) for match, end in zip(found, ends)]

    def errors(self):
        lines = self.output.splitlines()
        return "\n".join([line for line in lines if re.search("rror|undefined|multiple", line)] or
                         lines[-6:])

    def died(self):
        return self.status < 0 or bool(re.search("internal compiler error|signal terminated|"
                                                 "Segmentation fault|Aborted", self.output))

    def crashed(self):
        """The compiler failed, and not with an error of the plugin's."""
        return self.died() or \
            self.status != 0 and not any(item.is_error for item in self.diagnostics())


def execute(command, folder, seconds=120):
    """A process that waits for ever is ended by an alarm, and one that computes by its CPU time."""
    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 1))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if not command[0].startswith("qemu"):
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT))
        signal.alarm(20 * seconds)

    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output,
                                   stderr=output, env={**os.environ, "LC_ALL": "C"},
                                   preexec_fn=limit)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Outcome(command, process.returncode, output.read().decode(errors="replace"),
                       usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


@functools.cache
def ask(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


class Toolchain(NamedTuple):
    compiler: str
    plugin: Path

    @staticmethod
    def named(compiler="gcc", plugin=None):
        folder = BUILD if compiler == "gcc" else BUILD / ask(compiler, "-dumpmachine")
        return Toolchain(compiler, Path(plugin or folder / "gappa.so").resolve())

    @property
    def machine(self):
        return ask(self.compiler, "-dumpmachine").split("-")[0]

    @property
    def version(self):
        return int(ask(self.compiler, "-dumpversion").split(".")[0])

    @property
    def checker(self):
        beside = self.plugin.with_name("gappa-check")
        return beside if beside.exists() else BUILD / "gappa-check"

    def with_plugin(self, *options):
        return [f"-fplugin={self.plugin}", "-fdiagnostics-plain-output",
                *(f"-fplugin-arg-gappa-{option}" for option in options)]

    def emulator(self, flags):
        """Not every x86-64 kernel runs 32-bit programs."""
        if "-m32" in flags:
            return ["qemu-i386"]
        return [] if self.machine == platform.machine() else [f"qemu-{self.machine}"]

    def libraries(self, flags):
        return ["-lm", *["-lstdc++"] * ("c++" in flags), *["-static"] * bool(self.emulator(flags))]

    def can_run(self, flags):
        if self.machine != "x86_64" and any(flag.startswith("-m") for flag in flags):
            return False
        features = {PROCESSOR_FEATURES[flag] for flag in flags if flag in PROCESSOR_FEATURES}
        return features <= processor_features() and all(map(shutil.which, self.emulator(flags)))

    def optimizers(self):
        """The options that switch a part of the optimiser on or off, but those that change the ABI
        or need a run-time library."""
        names = re.findall(r"^  -f([a-z0-9-]+) ", ask(self.compiler, "--help=optimizers"), re.M)
        unfit = re.compile("pack-struct|short-|struct-return|rtti|exception|threadsafe|nothrow|"
                           "strict-enums|profil|branch-prob|patch|^no-|stack-|fold-simple|opt-info|"
                           "var-tracking|graphite|loop-nest|loop-parallel|section-anchors|delayed")
        return [name for name in names if not unfit.search(name)]


@functools.cache
def processor_features():
    return set(Path("/proc/cpuinfo").read_text().split())


def common_arguments(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--compiler", default="gcc")
    parser.add_argument("--plugin", help="by default, the one that make built for the compiler")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--keep", type=Path, default=BUILD / "oracles", metavar="FOLDER",
                        help="where failing programs go")
    return parser
