#!/usr/bin/env python3
"""Has two real clients, pySMT and Why3, talk to `boxproof solve`. See docs/solver.md."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from pysmt import logics
from pysmt.shortcuts import And, Equals, Int, Not, Or, Real, Solver, Symbol, ToReal, get_env
from pysmt.typing import INT, REAL

WHY3 = Path(__file__).resolve().parent.parent / "why3"

# None of these is valid. All but the first turn on a value that Why3 leaves open.
INVALID = """
module Invalid
  use real.Real
  use real.ExpLog
  use real.Square
  use real.Trigonometry
  function f real : real
  goal too_low: forall x: real. 0.0 <= x <= 10.0 -> exp (-x) * sin x <= 0.3223
  goal by_zero: forall x: real. x / x = 1.0
  goal any_root: forall x: real. sqrt x >= 0.0
  goal any_logarithm: forall x: real. exp (log x) = x
  goal any_function: forall x: real. f x >= 0.0
  goal dropped: (exists x: real. x > 1.0) -> false
end
"""


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        sys.exit(f"{what}: expected {wanted}, found {found}")


def ask_through_pysmt(boxproof: Path) -> None:
    environment = get_env()
    environment.enable_infix_notation = True
    environment.factory.add_generic_solver("boxproof", [str(boxproof), "solve"], list(logics.PYSMT_QF_LOGICS))
    x, y = Symbol("x", REAL), Symbol("y", REAL)
    n = Symbol("n", INT)
    p = Symbol("p")

    with Solver(name="boxproof", logic=logics.QF_NRA) as solver:
        expect("a square is not negative", solver.is_valid(x * x + y * y >= 2 * x * y), True)
        solver.add_assertion(x * x + y * y <= 1)
        solver.push()
        solver.add_assertion(x * y > Real(Fraction(1, 2)))
        expect("inside a push", solver.solve(), False)
        solver.pop()
        solver.add_assertion(Equals(3 * x, Real(-1)))
        expect("after the pop", solver.solve(), True)
        expect("a fraction", solver.get_py_value(x), Fraction(-1, 3))

    problem = And(Or(p, n < 0), Not(p), Equals(n * n, Int(49)), Equals(2 * x, ToReal(n)))
    with Solver(name="boxproof", logic=logics.QF_NRA) as solver:
        solver.add_assertion(problem)
        expect("three sorts", solver.solve(), True)
        model = solver.get_model()
        expect("their model", [model.get_py_value(v) for v in (p, n, x)], [False, -7, Fraction(-7, 2)])
    print("pySMT: all answers and models are right")


def why3_results(boxproof: Path, file: Path) -> list[str]:
    """Runs the command that the docs give, with `boxproof` on the path."""
    command = ["why3", "--extra-config", "boxproof.conf", "prove", "-P", "boxproof", "-t", "60"]
    path = f"{boxproof.parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        [*command, str(file)],
        cwd=WHY3,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
        check=False,
    )
    results = re.findall(r"Prover result is: (\w+)", done.stdout)
    if not results:
        sys.exit(f"Why3 gave no result:\n{done.stdout}{done.stderr}")
    return results


def ask_through_why3(boxproof: Path) -> None:
    example = WHY3 / "example.mlw"
    valid = example.read_text(encoding="utf-8").count("  goal ")
    expect(example.name, why3_results(boxproof, example), ["Valid"] * valid)
    invalid = INVALID.count("  goal ")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "invalid.mlw"
        file.write_text(INVALID, encoding="utf-8")
        expect("the invalid goals", why3_results(boxproof, file), ["Unknown"] * invalid)
    print(f"Why3: {valid} valid goals are proved, and none of {invalid} invalid ones")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("boxproof", type=Path, help="the binary, which must have this name")
    boxproof = parser.parse_args().boxproof.absolute()
    ask_through_pysmt(boxproof)
    ask_through_why3(boxproof)


if __name__ == "__main__":
    main()
