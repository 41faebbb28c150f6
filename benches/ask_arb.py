#!/usr/bin/env python3
"""Prints the seconds that FLINT's Arb takes to enclose an integral near a value, or nothing if it does not.

    benches/ask_arb.py FROM TO INTEGRAND VALUE TOLERANCE

Arb calls the integrand in Python, and that time counts too.
"""

import math
import sys
import time

from flint import acb, arb, ctx


def main() -> None:
    start, end, integrand, value, tolerance = sys.argv[1:]
    ctx.prec = max(64, 10 - round(math.log2(float(tolerance))))
    formula = compile(integrand.replace("^", "**"), "integrand", "eval")

    def height(t: acb, analytic: bool) -> acb:
        # Each function with a branch cut must say so when Arb asks whether it is analytic.
        functions = {
            "exp": acb.exp,
            "sin": acb.sin,
            "ln": lambda z: z.log(analytic=analytic),
            "sqrt": lambda z: z.sqrt(analytic=analytic),
            "abs": lambda z: z.real_abs(analytic=analytic),
            "atan": lambda z: acb("nan") if analytic and z.real.contains(0) else z.atan(),
        }
        return eval(formula, {"t": t, **functions})

    before = time.perf_counter()
    goal = arb(tolerance) / 16
    result = acb.integral(height, int(start), int(end), abs_tol=goal, rel_tol=goal, eval_limit=10**7)
    seconds = time.perf_counter() - before
    if abs(result.real - arb(value)) < arb(tolerance):
        print(seconds)


if __name__ == "__main__":
    main()
