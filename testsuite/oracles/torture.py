#!/usr/bin/env python3
"""Claims of each of GCC's execution tests that it does not succeed, which it does; and that main
does not call abort, which must not be called false. The budget is the default one."""
import collections
import functools
import multiprocessing
import random
import re
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import findings
from toolchain import BUILD, Toolchain, common_arguments, execute

LEVELS = ["-O0", "-O2", "-O3 -march=native"]
# What GCC 14 needs for C as old as this.
DIALECT = ["-std=gnu17", "-fpermissive"]
MOST_SECONDS, MOST_MEGABYTES = 30, 1024
SUCCEEDED = 40  # The status of a run that passed the denial with a status of 0
LARGEST_RESET = 1024
CLAIMS = "claims.c"
DENIAL_LINE, AFFIRMATION_LINE = 3, 7
ENDING = f"""
}}
# 1 "{CLAIMS}"
status_ = 0;
ended_: ;
#pragma gappa prove status_ <> 0
__builtin_exit(status_ ? 1 : {SUCCEEDED});

aborted_: ;
#pragma gappa prove 0 = 1
__builtin_abort();
}}
"""
# For a test whose main cannot be rewritten. It is still checked for crashes, cost and behaviour.
BLOCK = "#pragma gappa function main\n#pragma gappa requires 0 <= 1\n" \
    "#pragma gappa ensures 0 = 1\n#pragma gappa end\n"
STRING = r'''"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*\''''


def unpacked_tests():
    """From Debian's gcc-12-source, or None."""
    folder = BUILD / "gcc-tests"
    archives = sorted(Path("/usr/src/gcc-12").glob("gcc-12*.tar.xz"))
    if not folder.exists() and archives:
        BUILD.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=BUILD) as scratch:
            Path(scratch, "tests").mkdir()
            subprocess.run(["tar", "-xf", archives[0], "-C", f"{scratch}/tests", "--wildcards",
                            "--strip-components=3", "*/testsuite/gcc.c-torture/execute",
                            "*/testsuite/gcc.dg/*.h"], check=True)
            Path(scratch, "tests").rename(folder)
    return folder / "gcc.c-torture" / "execute" if folder.exists() else None


def own_options(text):
    """Those that a test asks for on every target."""
    found = re.findall(r'dg-(?:additional-)?options\s+\{?\s*"([^"]*)"\s*\}?\s*\}', text)
    return [flag for flag in " ".join(found).split() if not re.match("-O|-w$", flag)]


def closing(text, start):
    """The place of the bracket that closes the one at `start`."""
    depth = 0
    for token in re.finditer(f"{STRING}|[(){{}}]", text[start:]):
        depth += (token[0] in "({") - (token[0] in ")}")
        if depth == 0:
            return start + token.start()
    raise ValueError("no closing bracket")


def with_one_ending(body):
    """Every way out of main leads to one of the two claims."""
    def rewrite(match):
        if match["status"] is not None:
            return f"{{ status_ = ({match['status'].strip() or 0}); goto ended_; }}"
        if match["exit"]:
            return "({ status_ = 0; goto ended_; })"
        return "({ goto aborted_; })" if match["abort"] else match[0]

    body = re.sub(r"\b(extern\s+)?void\s+(abort|exit)\s*\([^)]*\)\s*;", "", body)
    return re.sub(STRING + r"|\breturn\b(?P<status>[^;]*);"
                  r"|\b(?:__builtin_)?(?:(?P<exit>exit\s*\(\s*0\s*\))|(?P<abort>abort\s*\(\s*\)))",
                  rewrite, body)


def first_values(image):
    """The bytes of each file-scope variable that holds no address, in a 64-bit little-endian ELF
    object with a section for each."""
    table, = struct.unpack_from("<Q", image, 0x28)
    size, count, names = struct.unpack_from("<HHH", image, 0x3a)
    headers = [struct.unpack_from("<IIQQQQ", image, table + i * size) for i in range(count)]
    sections = {image[headers[names][4] + header[0]:].split(b"\0", 1)[0].decode(errors="replace"):
                header for header in headers}
    for name, (*_, offset, length) in sections.items():
        match = re.fullmatch(r"\.(data|bss)\.([A-Za-z]\w*)", name)
        if match and 0 < length <= LARGEST_RESET and f".rela{name}" not in sections:
            yield match[2], image[offset:offset + length] if match[1] == "data" else bytes(length)


def reset_function(values):
    """The plugin does not know what a global holds when main starts. Stored again, it does."""
    stores = "".join(
        f'__builtin_memcpy((void *)&{name}, "' + "".join(f"\\{byte:o}" for byte in data) +
        f'", {len(data)});\n' for name, data in values)
    return f"\nstatic __attribute__((noipa)) void reset_(void)\n{{\n{stores}}}\n"


def with_claims(text, reset):
    """The preprocessed test with main rewritten, or None."""
    main = re.search(r"\bmain\s*\([^()]*\)\s*(?:\w[^{};()]*;\s*)*\{", text)
    if not main:
        return None
    end = closing(text, main.end() - 1)
    start = "void reset_(void); reset_();" if reset else ""
    return "static void reset_(void);\n" * bool(reset) + text[:main.end()] + \
        f"int status_; {start} {{{with_one_ending(text[main.end():end])}{ENDING}" + \
        f'# 1 "rest.c"\n{text[end + 1:]}{reset}'


class Test:
    def __init__(self, toolchain, source, scratch, keep):
        self.toolchain, self.source, self.scratch, self.keep = toolchain, source, scratch, keep
        self.options = [*DIALECT, *own_options(source.read_text(errors="replace"))]
        self.counts, self.findings, self.costs = collections.Counter(), [], []

    def compile(self, *arguments):
        return execute([self.toolchain.compiler, *self.options, *arguments], self.scratch,
                       2 * MOST_SECONDS)

    def build(self, level, *plugin):
        return self.compile(*plugin, *level.split(), "test.c", *self.toolchain.libraries([]),
                            "-o", "run")

    def run(self):
        outcome = execute([*self.toolchain.emulator([]), "./run"], self.scratch, 10)
        return outcome.status

    def write(self, text):
        (self.scratch / "test.c").write_text(text, encoding="latin-1")

    def judge(self, levels):
        if self.compile("-E", "-P", str(self.source), "-o", "test.c").status or \
                self.compile("-c", "-fdata-sections", "-fno-common", "test.c").status:
            self.counts["skipped"] += len(levels)
            return
        text = (self.scratch / "test.c").read_text(encoding="latin-1")
        reset = reset_function(first_values((self.scratch / "test.o").read_bytes()))
        for level in levels:
            # One level leaves the globals unknown, which takes the model down other paths.
            versions = [with_claims(text, reset)] * (level != "-O2") + [with_claims(text, "")]
            for version, status in [*((item, SUCCEEDED) for item in versions), (BLOCK + text, 0)]:
                if version and self.judge_version(level, version, status):
                    break
            else:
                self.counts["skipped"] += 1

    def found(self, kind, level, outcome, detail):
        folder = self.keep / f"{self.source.stem}{level.split()[0]}"
        self.findings.append(findings.keep(kind, self.scratch, folder, [outcome.command], detail))

    def judge_version(self, level, text, expected):
        """False if this text is no good even without the plugin."""
        self.write(text)
        outcome = self.build(level, *self.toolchain.with_plugin("warn"))
        status = None if outcome.status else self.run()
        if status != expected and (self.build(level).status or self.run() != expected):
            return False
        self.counts["runs"] += 1
        self.costs.append((outcome.seconds, outcome.megabytes, f"{self.source.name} {level}"))
        if outcome.seconds > MOST_SECONDS or outcome.megabytes > MOST_MEGABYTES:
            self.found(findings.COSTLY, level, outcome,
                       f"{outcome.seconds:.0f} s and {outcome.megabytes:.0f} MB")
        elif outcome.status:
            self.found(findings.CRASH if outcome.crashed() else findings.REFUSED, level, outcome,
                       outcome.errors())
        elif status != expected:
            self.found(findings.CHANGED, level, outcome, f"status {status}, not {expected}")
        elif expected == SUCCEEDED:
            self.judge_claims(level, outcome)
        return True

    def judge_claims(self, level, outcome):
        told = {item.line: item for item in outcome.diagnostics() if item.file == CLAIMS}
        self.counts["denied"] += 1
        self.counts["proved"] += AFFIRMATION_LINE not in told
        alarm = told.get(AFFIRMATION_LINE)
        text = (self.scratch / "test.c").read_text(encoding="latin-1")
        # A test may overflow on purpose, a volatile may hold anything, and another unit's
        # constructor may set an input.
        if alarm and alarm.tag == "false" and not alarm.is_about_side_goal() and \
                not re.search(r"\bvolatile\b", text) and \
                not set(re.findall(r"\w+", alarm.notes)) & self.inputs(text):
            self.found(findings.FALSE_ALARM, level, outcome, alarm.notes)
        if DENIAL_LINE not in told:
            self.write(text.replace("#pragma gappa prove 0 = 1", ""))
            outcome = self.build(level, *self.toolchain.with_plugin())
            if outcome.status == 0 and self.run() == SUCCEEDED:
                self.found(findings.FALSE_PASS, level, outcome, "main does end with status 0")

    def inputs(self, text):
        """The names of main's parameters and of the variables that other units can write."""
        symbols = execute(["nm", "test.o"], self.scratch).output
        parameters = re.findall(r"\bmain\s*\(([^()]*)\)", text)
        return {*re.findall(r" [BDC] (\w+)", symbols), *re.findall(r"\w+", " ".join(parameters))}


def try_test(options, job):
    source, levels = job
    with tempfile.TemporaryDirectory() as scratch:
        test = Test(Toolchain.named(options.compiler, options.plugin), source, Path(scratch),
                    options.keep)
        test.judge(levels)
    return test.counts, test.findings, test.costs


def parse(arguments):
    parser = common_arguments(__doc__)
    parser.add_argument("--sample", type=int, metavar="N", help="N tests, each at one level")
    parser.add_argument("--level", action="append", choices=["0", "2", "3"])
    parser.add_argument("--tests", type=Path, metavar="FOLDER", help="gcc.c-torture/execute")
    parser.add_argument("names", nargs="*", help="only these tests, such as pr91137")
    return parser.parse_args(arguments)


def main(arguments):
    options = parse(arguments)
    folder = options.tests or unpacked_tests()
    if not folder:
        print("UNSUPPORTED: GCC's tests: install gcc-12-source")
        return 0
    folder = folder.resolve()
    sources = [folder / f"{name}.c" for name in options.names] or sorted(folder.glob("*.c"))
    levels = [level for level in LEVELS if not options.level or level[2] in options.level]
    jobs = [(source, levels) for source in sources]
    if options.sample:
        chosen = random.Random(options.seed).sample(sources, min(options.sample, len(sources)))
        jobs = [(source, [levels[i % len(levels)]]) for i, source in enumerate(chosen)]

    counts, faults, costs = collections.Counter(), [], []
    with multiprocessing.Pool(options.jobs) as pool:
        for more, found, cost in pool.imap_unordered(functools.partial(try_test, options), jobs):
            counts.update(more)
            costs += cost
            faults += found
            for finding in found:
                print(finding, flush=True)

    results = {f"GCC's tests: not once {kind}": all(item.kind != kind for item in faults)
               for kind in (findings.FALSE_PASS, findings.FALSE_ALARM, findings.CRASH,
                            findings.REFUSED, findings.CHANGED, findings.COSTLY)}
    results[f"GCC's tests: {counts['runs']} builds ran and {counts['skipped']} cannot run here; "
            f"{counts['denied']} had the claims, and in {counts['proved']} main provably does "
            "not abort"] = counts["denied"] > counts["skipped"]
    for seconds, _, name in sorted(costs, reverse=True)[:3]:
        print(f"{seconds:.1f} s of CPU: {name}")
    for _, megabytes, name in sorted(costs, key=lambda cost: -cost[1])[:3]:
        print(f"{megabytes:.0f} MB: {name}")
    for text, passed in results.items():
        print(f"{'PASS' if passed else 'FAIL'}: {text}")
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
