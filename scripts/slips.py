#!/usr/bin/env python3
"""Measures how well `all` and `test` catch one-token slips in the kernel.

usage: scripts/slips.py [COUNT [SEED]]

Each slip swaps one word of stage0/kernel/ for a near one, or drops it. BOOTSTRAP names the
binary (default: this checkout's release build). A slip that leaves the images as they were
is no slip, and is not counted.
"""

import os
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BOOTSTRAP = os.environ.get("BOOTSTRAP", str(ROOT / "target/release/bootstrap"))
RECORDS = ["stage1/block0.bin", "stage2/block0.bin", "stage2/system.bin", "SHA256SUMS"]

NEAR = [
    *[("+", "-"), ("<", ">"), ("u<", "u>"), ("and", "or"), ("1+", "1-"), ("=", "<>"), ("0=", "0<"), ("min", "max")],
    *[("dup", "over"), ("swap", "over"), ("drop", "nip"), ("@", "c@"), ("!", "c!"), ("r>", "r@")],
    *[("true", "false"), ("0", "1"), ("1", "2"), ("one", "two"), ("x", "y"), ("z", "w")],
    *[("add,", "sub,"), ("shl,", "shr,"), ("mul,", "div,"), ("ld,", "st,"), ("less,", "uless,")],
    *[("pushd,", "popd,"), ("pushr,", "popr,")],
]
DROPPED = {"next,", "dup", "drop", "swap", "over", "0=", "1+", "1-", "immediate", "exit"}


@dataclass
class Slip:
    path: str
    line: int
    start: int
    old: str
    new: str

    def place(self) -> str:
        return f"{self.path}:{self.line}"


def code_words(line: str) -> Iterator[re.Match[str]]:
    """The words of a line that are neither in a comment or a string, nor the name being defined."""
    closer, is_name = "", False
    for word in re.finditer(r"\S+", line):
        if closer:
            closer = "" if word[0].endswith(closer) else closer
        elif is_name:
            is_name = False
        elif word[0] == "\\":
            return
        elif word[0] in ("(", '."'):
            closer = ")" if word[0] == "(" else '"'
        elif word[0] in (":", "code", "macro", "constant", "postpone"):
            is_name = True
        else:
            yield word


def slips(project: Path) -> Iterator[Slip]:
    for file in sorted(project.glob("stage0/kernel/*.fs")):
        for number, line in enumerate(file.read_text().splitlines(), 1):
            for word in code_words(line):
                others = [pair[1 - pair.index(word[0])] for pair in NEAR if word[0] in pair]
                for new in others + [""] * (word[0] in DROPPED):
                    yield Slip(str(file.relative_to(project)), number, word.start(), word[0], new)


def bootstrap(project: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    command = [BOOTSTRAP, "-C", str(project), *arguments]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)


def outcome(project: Path, slip: Slip) -> str:
    """One of: named, unnamed (both are failed builds), tested, missed and harmless."""
    before = {name: (project / name).read_bytes() for name in [*RECORDS, slip.path]}
    lines = before[slip.path].decode().split("\n")
    line = lines[slip.line - 1]
    lines[slip.line - 1] = line[: slip.start] + slip.new + line[slip.start + len(slip.old) :]
    (project / slip.path).write_text("\n".join(lines))
    try:
        build = bootstrap(project, "all")
        if build.returncode != 0:
            return "named" if f"{slip.place()}:" in build.stdout + build.stderr else "unnamed"
        if (project / "SHA256SUMS").read_bytes() == before["SHA256SUMS"]:
            return "harmless"
        return "tested" if bootstrap(project, "test").returncode != 0 else "missed"
    finally:
        for name, content in before.items():
            (project / name).write_bytes(content)


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 300
    chance = random.Random(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
    tally = dict.fromkeys(["named", "unnamed", "tested", "missed", "harmless"], 0)
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder)
        for command in (["init", "."], ["all"], ["test"]):
            bootstrap(project, *command).check_returncode()
        every = list(slips(project))
        for slip in chance.sample(every, min(count, len(every))):
            result = outcome(project, slip)
            tally[result] += 1
            if result in ("unnamed", "missed"):
                print(f"{result:<8} {slip.place()}: {slip.old} -> {slip.new or '(dropped)'}", flush=True)
    failed = tally["named"] + tally["unnamed"]
    caught = failed + tally["tested"]
    print(f"caught {caught} of {caught + tally['missed']} slips: {failed} by all and {tally['tested']} by test")
    print(f"{tally['named']} of the {failed} failed builds named the slip's line")


if __name__ == "__main__":
    main()
