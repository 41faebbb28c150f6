"""Gives one algebraic claim to Triples, and prints its answer as JSON.

Usage: ask_triples.py FILE SECONDS. The file has one clause to a line, and ranges that start at 0 or have no
end. The time that is printed leaves out the start of Python and the imports.
"""

import json
import re
import signal
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from types import FrameType

import sympy
from triples import sum_of_squares

FUNCTIONS = {"abs": sympy.Abs, "min": sympy.Min, "max": sympy.Max, "cbrt": sympy.cbrt}


class OutOfTime(BaseException):
    """It is no `Exception`, so that no handler inside Triples swallows it."""


@dataclass
class Problem:
    """The claim that `shown` is not negative where the other terms are not negative, or zero."""

    shown: sympy.Expr = sympy.S.Zero
    not_negative: list[sympy.Expr] = field(default_factory=list)
    zero: list[sympy.Expr] = field(default_factory=list)


def read(text: str) -> Problem:
    problem = Problem()
    names = dict(FUNCTIONS)
    for line in text.splitlines():
        if variable := re.fullmatch(r"\s*for (\w+) in [\[(](0|-inf), inf\)", line):
            names[variable[1]] = sympy.Symbol(variable[1])
            if variable[2] == "0":
                problem.not_negative.append(names[variable[1]])
        elif clause := re.fullmatch(r"\s*(assume|show) (.*) (>=|>|=|!=) 0", line):
            term = sympy.sympify(clause[2], names, rational=True)
            # Triples takes a divisor to be other than 0 by itself, and knows no strict inequality.
            if clause[1] == "show":
                problem.shown = term
            elif clause[3] == "=":
                problem.zero.append(term)
            elif clause[3] != "!=":
                problem.not_negative.append(term)
        elif line.lstrip().startswith(("for ", "let ", "assume ", "show ")):
            raise ValueError(f"cannot read the clause {line.strip()!r}")
    return problem


def stop(_signal: int, _frame: FrameType | None) -> None:
    raise OutOfTime


def main() -> None:
    problem = read(Path(sys.argv[1]).read_text())
    limit = int(sys.argv[2])
    signal.signal(signal.SIGALRM, stop)
    signal.alarm(limit)
    start = time.perf_counter()
    try:
        solution = sum_of_squares(problem.shown, problem.not_negative, problem.zero, time_limit=limit)
    except OutOfTime:
        solution = None
    signal.alarm(0)
    print(json.dumps({"proved": solution is not None, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
