#!/usr/bin/env python3
"""Checks that Z3 reads boxproof's exports and never contradicts its verdicts. See docs/contributing.md."""

import argparse
import json
import multiprocessing
import re
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path

import z3
from models import satisfies

ROOT = Path(__file__).resolve().parent.parent
# Any answer suits the other verdicts: a solver gives an undefined term a value of its own.
ANSWERS = {"proved": "unsat", "refuted": "sat"}
SKIPPED = re.compile(r"\((acos|segment) ")
LACKED = "which SMT-LIB and its solvers do not have"
FAULTS = {"CONTRADICTED", "UNREADABLE"}


@dataclass(frozen=True)
class Claim:
    file: Path
    id: str
    verdict: str


def run(boxproof: str, *arguments: str, exits: tuple[int, ...] = (0,), refusal: str | None = None) -> str:
    done = subprocess.run([boxproof, *arguments], capture_output=True, encoding="utf-8", check=False)
    if done.returncode not in exits and not (refusal and refusal in done.stderr):
        sys.exit(f"boxproof {' '.join(arguments)} exited {done.returncode}:\n{done.stderr}")
    return done.stdout


def claims_of(boxproof: str, folder: Path) -> list[Claim]:
    claims: list[Claim] = []
    for file in sorted(folder.rglob("*.lemma")):
        if re.search(r'^\s*claim\s*"', file.read_text(encoding="utf-8"), re.MULTILINE):
            report = run(boxproof, "verify", str(file), "--format", "json", "--timeout", "5", exits=(0, 1, 3))
            claims += [Claim(file, claim["id"], claim["verdict"]) for claim in json.loads(report)["claims"]]
    if not claims:
        sys.exit(f"there is no claim in {folder}")
    return claims


def solve(script: str, pipe: Connection) -> None:
    """Sends what is wrong with the script or an empty text, and then the answer."""
    solver = z3.Solver()
    try:
        solver.from_string(script)
    except z3.Z3Exception as error:
        pipe.send(str(error))
        return
    pipe.send("")
    answer = solver.check()
    if answer == z3.sat and "(exists " in script:
        # A model cannot be evaluated under a quantifier, so it counts only where Z3 is exact.
        pipe.send("sat" if "(set-logic NRA)" in script else "unknown")
        return
    is_void = answer == z3.sat and not satisfies(solver.model(), list(solver.assertions()))
    pipe.send("void" if is_void else str(answer))


def judge(claim: Claim, script: str, seconds: float) -> str:
    """Z3 gets a process of its own, since it can overrun its own time limit by minutes."""
    ours, theirs = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.Process(target=solve, args=(script, theirs))
    process.start()
    theirs.close()
    try:
        if error := ours.recv():
            print(error, file=sys.stderr)
            return "UNREADABLE"
        if claim.verdict not in ANSWERS:
            return "only read"
        answer = ours.recv() if ours.poll(seconds) else "unknown"
    finally:
        process.kill()
        process.join()
    if answer == "void":
        return "with a false model"
    if answer == "unknown":
        return "not answered"
    return "confirmed" if answer == ANSWERS[claim.verdict] else "CONTRADICTED"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("boxproof", help="the binary")
    parser.add_argument("folders", nargs="*", type=Path, default=[ROOT / "lemmas", ROOT / "tests/cases"])
    parser.add_argument("--seconds", type=float, default=0.5, help="Z3's time for each claim")
    arguments = parser.parse_args()

    outcomes: Counter[str] = Counter()
    for folder in arguments.folders:
        for claim in claims_of(arguments.boxproof, folder):
            target = str(claim.file), f"--claim={claim.id}"
            script = run(arguments.boxproof, "export", *target, refusal=LACKED)
            is_skipped = not script or SKIPPED.search(script)
            outcome = "skipped" if is_skipped else judge(claim, script, arguments.seconds)
            outcomes[outcome] += 1
            if outcome in FAULTS:
                print(f"{outcome}: {claim.id!r} in {claim.file}, which is {claim.verdict}", file=sys.stderr)

    counts = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common())
    print(f"Z3 {z3.get_version_string()} on {outcomes.total()} claims: {counts}")
    if FAULTS & outcomes.keys():
        sys.exit(1)
    if not outcomes["confirmed"]:
        sys.exit("Z3 confirmed nothing, so nothing was compared")


if __name__ == "__main__":
    main()
