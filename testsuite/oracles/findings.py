"""A fault that an oracle found, kept with the files and the commands that show it."""
import shlex
import shutil
from pathlib import Path
from typing import NamedTuple

FALSE_PASS = "a false claim passes"
FALSE_ALARM = "a true claim is called false"
WRONG_RANGE = "a range that is given as proved leaves out the run"
CRASH = "the compiler crashes"
CHANGED = "the program behaves differently with the plugin"
REFUSED = "a valid specification is refused"
LOST = "what the contracts say is not proved"
COSTLY = "the compilation takes too much time or memory"
BROKEN = "the oracle's own program is wrong"


class Finding(NamedTuple):
    kind: str
    folder: Path
    command: str
    detail: str

    def __str__(self):
        detail = "".join(f"\n    {line[:200]}" for line in self.detail.splitlines()[:6])
        return f"{self.kind}: {self.folder}\n    {self.command}{detail}"


def keep(kind, scratch, folder, commands, detail=""):
    """The last command is the one that went wrong."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for source in scratch.glob("*.[ch]"):
        shutil.copy(source, folder)
    lines = list(map(shlex.join, commands))
    (folder / "commands").write_text("".join(f"{line}\n" for line in lines))
    (folder / "finding").write_text(f"{kind}\n{detail}\n")
    return Finding(kind, folder, lines[-1], detail)
