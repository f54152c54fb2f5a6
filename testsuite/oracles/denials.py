"""Runs a unit of programs, then holds the plugin's verdicts against what the runs showed.

All the programs are compiled at once under `warn`, and each one's verdicts are read from the
messages. That only picks suspects: a false pass is a program that, alone and without `warn`, builds
with status 0 and then breaks its claim.
"""
import collections
import json
import math
import re
import shlex
import shutil
from fractions import Fraction
from pathlib import Path

import findings
from toolchain import execute
from values import enclose, number, parse_shown

BUDGET = 100_000
MOST_FINDINGS = 3
# A pragma may change which roundings GCC chooses under these.
FREE_ROUNDING = re.compile("fast|unsafe|associative|reciprocal|finite|-mfma|native|387|both|-m32|"
                           "ieee")
PLAIN, BOTH, DENIED = "no claim", "affirmed and denied", "denied"


class Trial:
    def __init__(self, toolchain, family, flags, programs, scratch, kept):
        self.toolchain, self.family = toolchain, family
        self.flags = [flag for flag in flags if not flag.startswith("+")]
        self.plugin_options = [flag[1:] for flag in flags if flag.startswith("+")]
        self.programs, self.scratch, self.kept = programs, scratch, kept
        self.shown = {}
        self.affirmed_at, self.denied_at = {}, {}
        self.driven, self.driver_command = None, []
        self.findings, self.counts = [], collections.Counter()

    def write(self, name, text):
        (self.scratch / name).write_text(text)

    def with_claims(self, index, claims):
        program, lines = self.programs[index], []
        affirmed = program.affirm(self.shown[index]) if claims == BOTH else None
        denied = program.deny(self.shown[index]) if claims != PLAIN else None
        self.affirmed_at[index] = None
        for line in program.code.split("\n"):
            if "CLAIM" not in line:
                lines.append(line)
                continue
            for claim, places in (affirmed, self.affirmed_at), (denied, self.denied_at):
                if claim:
                    if "_Pragma" in line:
                        claim = claim.replace("/\\", "&&").replace("\\/", "||")
                    lines.append(line.replace("CLAIM", claim))
                    places[index] = len(lines)
        return "\n".join(lines)

    def write_unit(self, name, texts, shared=()):
        for file, text in texts.items():
            self.write(file, text)
        included = "".join(f'#include "{file}"\n' for file in texts)
        if "c++" in self.flags and "c" in self.family.languages:
            included = f'extern "C" {{\n{included}}}\n'
        self.write(name, "\n".join([*dict.fromkeys(shared), included]))

    def write_sources(self, indices, claims):
        """The units that the plugin compiles. A program has files of its own, so that a message's
        place says whose it is."""
        chosen = {index: self.programs[index] for index in indices}
        for index, program in chosen.items():
            if program.header:
                self.write(f"p{index}_.h", own(program.header, index))
        self.write_unit("unit.c", {f"p{index}.c": own(self.with_claims(index, claims), index)
                                   for index in indices}, (item.shared for item in chosen.values()))
        others = {f"p{index}_other.c": own(program.other_unit, index)
                  for index, program in chosen.items() if program.other_unit}
        if others:
            self.write_unit("other.c", others)
        return ["unit.c", "other.c"] if others else ["unit.c"]

    def build_driver(self, indices):
        chosen = {index: self.programs[index] for index in indices}
        parts = ['#include "driver.h"', *dict.fromkeys(p.shared_outside for p in chosen.values())]
        parts += [own(f"{program.outside}\nstatic void $run(void)\n{{\n{program.run}\n}}", index)
                  for index, program in chosen.items()]
        calls = "".join(f"  run({index}, p{index}_run);\n" for index in indices)
        self.write("driver.c", "\n".join([*parts, f"int main(void)\n{{\n{calls}}}\n"]))
        shutil.copy(Path(__file__).with_name("driver.h"), self.scratch)
        self.driver_command = [self.toolchain.compiler, *["-m32"] * ("-m32" in self.flags), "-w",
                               "-fno-builtin", "-c", "driver.c"]
        return execute(self.driver_command, self.scratch)

    def build(self, indices, claims, *options):
        if self.driven != indices:
            for stale in self.scratch.glob("*.[ch]"):
                stale.unlink()
            outcome = self.build_driver(indices)
            if outcome.status:
                return outcome
            self.driven = indices
        for folder in "reports", "deferred":
            shutil.rmtree(self.scratch / folder, ignore_errors=True)
        plugin = [] if claims == PLAIN else \
            self.toolchain.with_plugin(f"budget={BUDGET}", *self.plugin_options, *options)
        compiler = [self.toolchain.compiler, *plugin, *self.flags]
        sources = self.write_sources(indices, claims)
        link = ["-x", "none", "driver.o", *self.toolchain.libraries(self.flags), "-o", "run"]
        if not any("defer" in option for option in plugin):
            return execute([*compiler, *sources, *link], self.scratch)
        steps = [[*compiler, "-c", *sources], [str(self.toolchain.checker), "--prove", "deferred"],
                 [self.toolchain.compiler, *self.flags, "-x", "none",
                  *(f"{source[:-2]}.o" for source in sources), *link]]
        return execute(["sh", "-c", " && ".join(map(shlex.join, steps))], self.scratch)

    def run(self):
        """What each program showed, for those that ran to their end."""
        output = execute([*self.toolchain.emulator(self.flags), "./run"], self.scratch).output
        return {int(index): list(map(parse_shown, values.split()))
                for index, values in re.findall(r"^program (\d+)(.*) ended$", output, re.M)}

    def reports(self):
        return [json.loads(path.read_text()) for path in self.scratch.glob("reports/*.json")]

    def found(self, kind, index, outcome, detail=""):
        folder = self.kept.with_name(f"{self.kept.name}-{index}")
        self.findings.append(findings.keep(kind, self.scratch, folder,
                                           [self.driver_command, outcome.command], detail))

    def judge(self):
        indices = list(range(len(self.programs)))
        outcome = self.build(indices, PLAIN)
        if outcome.status:
            return self.found(findings.BROKEN, "all", outcome, outcome.errors())
        self.shown = self.run()
        ended = [index for index in indices if index in self.shown]
        if ended != indices and not self.family.tool:
            self.found(findings.BROKEN, min(set(indices) - set(ended)), outcome, "it does not end")
        self.examine([index for index in ended if self.programs[index].deny(self.shown[index])],
                     BOTH)

    def examine(self, indices, claims, tries=2):
        if not indices or not tries or len(self.findings) >= MOST_FINDINGS:
            return
        outcome = self.build(indices, claims, "warn", *["report=reports"] * self.family.reports)
        told = collections.defaultdict(list)
        for diagnostic in outcome.diagnostics():
            told[owner(diagnostic.file)].append(diagnostic)
        if outcome.status:
            return self.examine_failed_build(indices, claims, tries, outcome, told)

        shown = self.run()
        moved, suspects, faults = [], [], []
        for index in indices:
            if shown.get(index) == self.shown[index]:
                faults.append(self.fault_in(index, told[index]))
                self.counts["programs"] += claims == BOTH
                if not any(item.line != self.affirmed_at[index] or item.file != f"p{index}.c"
                           for item in told[index]):
                    suspects.append(index)
            elif index in shown and (self.programs[index].unspecified or self.may_round_freely()):
                self.shown[index] = shown[index]
                moved += [index] if self.programs[index].deny(shown[index]) else []
            else:
                faults.append((findings.CHANGED, index, f"without it: {spell(self.shown[index])}\n"
                               f"with it: {spell(shown.get(index))}"))
        faults += self.wrong_ranges([index for index in indices if index not in moved])
        for kind, index, detail in list(filter(None, faults))[:MOST_FINDINGS]:
            self.found(kind, index, outcome, detail)

        self.examine(moved, claims, tries - 1)
        # A failed affirmation may have silenced its denial.
        if claims == BOTH and len(suspects) > 1:
            self.examine(suspects, DENIED)
        else:
            for index in suspects:
                self.confirm(index)

    def may_round_freely(self):
        return self.toolchain.machine != "x86_64" or FREE_ROUNDING.search(" ".join(self.flags))

    def examine_failed_build(self, indices, claims, tries, outcome, told):
        refused = [index for index in indices if any(item.is_error for item in told[index])]
        # GCC itself refuses some of what a slip leaves in a pragma.
        refused += [index for index in indices if index not in refused and
                    self.programs[index].refusable and
                    re.search(f"^p{index}.c:.* error: (?!.*internal)", outcome.output, re.M)]
        if refused and not outcome.died():
            self.counts.update(programs=len(refused), refused=len(refused))
            for index in [i for i in refused if not self.programs[i].refusable][:MOST_FINDINGS]:
                self.found(findings.REFUSED, index, outcome,
                           next(item.notes for item in told[index] if item.is_error))
            self.examine([index for index in indices if index not in refused], claims, tries)
        elif len(indices) > 1:
            known = len(self.findings)
            self.examine(indices[:len(indices) // 2], claims, tries)
            if len(self.findings) == known:
                self.examine(indices[len(indices) // 2:], claims, tries)
            if len(self.findings) == known:
                self.build(indices, claims, "warn")
                self.found(findings.CRASH, "all", outcome, outcome.errors())
        else:
            kind = findings.CRASH if outcome.crashed() else findings.REFUSED
            self.found(kind, indices[0], outcome, outcome.errors())

    def fault_in(self, index, told):
        """Every goal of a program is true, but for its denial."""
        program = self.programs[index]
        denies_calls = re.search("requires.*CLAIM", program.code)
        about_truths = [item for item in told if not denies_calls and
                        (item.file, item.line) != (f"p{index}.c", self.denied_at[index])]
        self.counts["refuted"] += any(item.tag == "false" for item in told)
        if self.affirmed_at[index]:
            self.counts.update(affirmed=1, proved=not about_truths)
        for item in about_truths:
            # A run with subnormals flushed is another run, which these flags allow.
            excused = program.faulty or "flush" in item.notes or \
                program.overflows and item.is_about_side_goal()
            if item.tag in ("false", "vacuous") and not excused:
                return findings.FALSE_ALARM, index, item.notes
            if program.provable and self.affirmed_at[index] and item.tag != "budget":
                return findings.LOST, index, item.notes
        return None

    def wrong_ranges(self, indices):
        for goal in (goal for report in self.reports() for goal in report["goals"]):
            index = owner(goal["file"])
            if index not in indices or goal["status"] == "conditional":
                continue
            program = self.programs[index]
            values = dict(zip(map(bare, program.subjects), program.values(self.shown[index])))
            for claim in goal.get("claims", []):
                value, proved = values.get(bare(claim["text"])), claim.get("proved")
                # The range of a conclusion holds only under its antecedent.
                conditional = "->" in goal["text"] and any((claim.get("asked") or {}).values())
                if value is None or not proved or claim["unit"] != "value" or conditional:
                    continue
                self.counts["ranges"] += 1
                if not bound(proved["low"], -math.inf) <= value <= bound(proved["high"], math.inf):
                    yield findings.WRONG_RANGE, index, f"{claim['text']} is {spell([value])}, " \
                        f"and line {goal['line']} gives {proved}"

    def confirm(self, index):
        if len(self.findings) >= MOST_FINDINGS:
            return
        self.counts["suspects"] += 1
        outcome = self.build([index], DENIED, "report=reports")
        if outcome.died():
            self.found(findings.CRASH, index, outcome, outcome.errors())
        elif outcome.status == 0 and self.run().get(index) == self.shown[index]:
            # The promise leaves out a call that the report lists as unchecked.
            if not any(report["unchecked_calls"] for report in self.reports()):
                self.found(findings.FALSE_PASS, index, outcome,
                           f"claimed: {self.programs[index].deny(self.shown[index])}\n"
                           f"the run shows: {spell(self.shown[index])}")


def own(text, index):
    return text.replace("$", f"p{index}_") + "\n"


def owner(file):
    match = re.match(r"p(\d+)", Path(file).name)
    return int(match[1]) if match else None


def bare(text):
    return re.sub(r"[\s']", "", text)


def bound(value, otherwise):
    return otherwise if value is None else Fraction(float(value))


def spell(values):
    return "it does not end" if values is None else ", ".join(
        number(enclose(value, 128)[0]) if isinstance(value, Fraction) else value
        for value in values)
