#!/usr/bin/env python3
"""Compares `boxproof solve` with Z3 on seeded random problems, and with a folder's known answers.

Z3 also confirms each exact model, and the checker replays the certificate of each `unsat`.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import z3

VARIABLES = {"Real": ["x", "y"], "Int": ["m", "n"], "Bool": ["p", "q"]}
DECLARATIONS = "".join(f"(declare-const {name} {sort})" for sort in VARIABLES for name in VARIABLES[sort])
# For each sort, its operations with their arguments. A form that stands twice is twice as likely.
FORMS = {
    "Real": [
        *["+ Real Real", "- Real Real", "* Real Real"] * 2,
        *["/ Real Real", "to_real Int", "ite Bool Real Real"],
    ],
    "Int": [
        *["+ Int Int", "- Int Int", "* Int Int"] * 2,
        *["div Int Int", "mod Int Int", "abs Int", "to_int Real", "ite Bool Int Int"],
    ],
    "Bool": [
        *[
            f"{relation} {sort} {sort}"
            for relation in ("<", "<=", "=", "distinct")
            for sort in ("Real", "Int")
        ],
        *["not Bool", "and Bool Bool", "or Bool Bool", "=> Bool Bool", "xor Bool Bool", "is_int Real"],
    ],
}
ANSWERS = ("sat", "unsat", "unknown")
# Z3's own count of work, so that its answers do not depend on the machine.
Z3_EFFORT = 2_000_000


def term(chance: random.Random, sort: str, depth: int) -> str:
    if depth > 0 and (sort == "Bool" or chance.random() < 0.7):
        name, *arguments = chance.choice(FORMS[sort]).split()
        return f"({name} {' '.join(term(chance, argument, depth - 1) for argument in arguments)})"
    if sort == "Bool" or chance.random() < 0.6:
        return chance.choice(VARIABLES[sort])
    size = str(chance.randrange(6)) if sort == "Int" else str(chance.randrange(12) / 4)
    return size if chance.random() < 0.7 else f"(- {size})"


def problem(chance: random.Random) -> str:
    bounded = [name for sort in ("Real", "Int") for name in VARIABLES[sort] if chance.random() < 0.8]
    conditions = [f"(<= (- 6) {name} 6)" for name in bounded]
    conditions += [term(chance, "Bool", 3) for _ in range(chance.randrange(2, 6))]
    return "".join(f"(assert {condition})" for condition in conditions)


def z3_answer(assertions: str) -> str:
    solver = z3.Solver()
    solver.set(rlimit=Z3_EFFORT, timeout=10_000)
    solver.from_string(DECLARATIONS + assertions)
    return str(solver.check())


def solve(boxproof: str, script: bytes, *flags: str) -> list[str]:
    done = subprocess.run([boxproof, "solve", *flags], input=script, capture_output=True, check=False)
    if done.returncode != 0:
        sys.exit(f"solve exited {done.returncode}:\n{(done.stdout + done.stderr).decode()}")
    return done.stdout.decode().splitlines()


def check_model(assertions: str, values: str) -> None:
    """An irrational value is printed as a long decimal, which is no model."""
    if re.search(r"\d{9}|^\(error", values):
        return
    equations = re.sub(r"\((?=[a-z] )", "(= ", values[1:-1])
    if z3_answer(f"{assertions} (assert (and {equations}))") == "unsat":
        sys.exit(f"Z3 denies the model {values} of {assertions}")


def replayed(boxproof: str, folder: str) -> int:
    done = subprocess.run(
        [boxproof, "check", folder, folder, "--format", "json"], capture_output=True, check=True
    )
    return sum(claim["verdict"] == "proved" for claim in json.loads(done.stdout)["claims"])


def compare_with_z3(boxproof: str, seed: int, count: int) -> None:
    chance = random.Random(seed)
    problems = [problem(chance) for _ in range(count)]
    names = " ".join(name for names in VARIABLES.values() for name in names)
    checks = [f"(push 1) {text} (check-sat) (get-value ({names})) (pop 1)" for text in problems]
    with tempfile.TemporaryDirectory() as folder:
        script = "\n".join([DECLARATIONS, *checks]).encode()
        lines = solve(boxproof, script, "--threads", "1", "--timeout", "1", "--certificates", folder)
        if replayed(boxproof, folder) != lines.count("unsat"):
            sys.exit("an `unsat` has left no certificate")

    outcomes: Counter[str] = Counter()
    for text, ours, values in zip(problems, lines[::2], lines[1::2], strict=True):
        theirs = z3_answer(text)
        if {ours, theirs} == {"sat", "unsat"}:
            sys.exit(f"we answer {ours} and Z3 {theirs}: {DECLARATIONS} {text}")
        if ours == "sat":
            check_model(text, values)
        outcomes[f"both {ours}" if ours == theirs else f"{ours} against {theirs}"] += 1
    counts = ", ".join(f"{times} {outcome}" for outcome, times in outcomes.most_common())
    print(f"Against Z3 {z3.get_version_string()} on {count} problems of seed {seed}: {counts}")
    if min(outcomes["both sat"], outcomes["both unsat"]) < count / 10:
        sys.exit("too few problems were decided by both")


def compare_with_answers(boxproof: str, folder: Path) -> None:
    """A file counts as decided if each of its `check-sat` commands is."""
    rows = [line.split("\t") for line in (folder / "answers.tsv").read_text(encoding="utf-8").splitlines()]
    undecided = []
    for name, known in rows:
        lines = solve(boxproof, (folder / name).read_bytes(), "--timeout", "5")
        answers = [line for line in lines if line in ANSWERS]
        if any({answer, known} == {"sat", "unsat"} for answer in answers):
            sys.exit(f"{name} is {known}, but we answer {answers}")
        if not answers or "unknown" in answers:
            undecided.append(name)
    print(f"All {len(rows)} files are read, and {len(rows) - len(undecided)} decided. Undecided:", *undecided)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("boxproof", help="the binary")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--problems", type=int, default=200)
    parser.add_argument("--folder", type=Path, help="SMT-LIB files with an answers.tsv, in place of Z3")
    arguments = parser.parse_args()
    if arguments.folder:
        compare_with_answers(arguments.boxproof, arguments.folder)
    else:
        compare_with_z3(arguments.boxproof, arguments.seed, arguments.problems)


if __name__ == "__main__":
    main()
