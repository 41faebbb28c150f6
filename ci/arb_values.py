#!/usr/bin/env python3
"""Lists values of the special functions from FLINT's Arb, for a test to compare ours with.

Each line has a function's name, a double, and then the ends of its first Taylor coefficients there, or
`undefined`. An end `m:e` is m times 2 to the e.

    ci/arb_values.py >arb.txt && BOXPROOF_ARB=arb.txt cargo test --lib -- --ignored --nocapture arb
"""

import math
import random
import sys
from collections.abc import Callable, Iterator

from flint import arb, arb_series, ctx

COEFFICIENTS = 4
# Enough for what cancels at the least double, and then 500 bits.
WORKING_BITS = 9000
PRINTED_BITS = 560
# Beyond 2 to this power, or its inverse, boxproof's high precision gives only a half-line or the whole one.
EXPONENT_LIMIT = 2**39

Coefficients = Callable[[float], list[arb]]


def series(x: float, length: int) -> arb_series:
    ctx.cap = length
    return arb_series([arb(x), 1], prec=length)


def padded(values: arb_series, length: int) -> list[arb]:
    return [*values.coeffs(), *[arb(0)] * length][:length]


def of(name: str) -> Coefficients:
    return lambda x: padded(getattr(series(x, COEFFICIENTS), name)(), COEFFICIENTS)


def derivative(order: int, expand: Callable[[float, int], list[arb]]) -> Coefficients:
    return lambda x: [c * math.perm(k, order) for k, c in enumerate(expand(x, order + COEFFICIENTS))][order:]


def log_size_of_gamma(x: float, length: int) -> list[arb]:
    if x > 0:
        return padded(series(x, length).lgamma(), length)
    values = series(x, length).gamma()
    return padded((values if values.coeffs()[0] > 0 else -values).log(), length)


def sinc(x: float, length: int) -> list[arb]:
    if x == 0:
        return padded(series(0, length + 1).sin(), length + 1)[1:]
    return padded(series(x, length).sin() / series(x, length), length)


def is_no_pole(x: float) -> bool:
    return x > 0 or x != math.floor(x)


FUNCTIONS: dict[str, tuple[Coefficients, Callable[[float], bool]]] = {
    "erf": (of("erf"), math.isfinite),
    "erfc": (of("erfc"), math.isfinite),
    "gamma": (of("gamma"), is_no_pole),
    "lgamma": (of("lgamma"), lambda x: x > 0),
    "digamma": (derivative(1, log_size_of_gamma), lambda x: x > 0),
    "psi": (derivative(1, log_size_of_gamma), is_no_pole),
    "psi1": (derivative(2, log_size_of_gamma), is_no_pole),
    "psi6": (derivative(7, log_size_of_gamma), is_no_pole),
    "sinc": (derivative(0, sinc), math.isfinite),
    "sinc1": (derivative(1, sinc), math.isfinite),
    "sinc6": (derivative(6, sinc), math.isfinite),
}


def arguments(count: int) -> Iterator[float]:
    """Poles and their neighbours, where a method changes, the tails, the extremes, and some at random."""
    for whole in (-170.0, -3.0, -2.0, -1.0, 0.0, 1.0, 2.0):
        yield from (math.nextafter(whole, -math.inf), whole, math.nextafter(whole, math.inf), whole + 1e-6)
    for size in (1e-300, 0.5, 1.4616321449683622, 1.486, 1.487, 4.0, 11.9, 20.0, 26.5, 27.3, 171.5, 171.7):
        yield from (size, -size)
    for size in (1000.25, 1e5 + 0.5, 1e9 + 0.5, 1e15 + 0.5, 1e100, 2.5e305, sys.float_info.max):
        yield from (size, -size)
    generator = random.Random(1)
    for _ in range(count):
        yield generator.uniform(-1, 1) * generator.choice([2, 8, 30])


def ends(ball: arb) -> str:
    with ctx.workprec(PRINTED_BITS):
        return " ".join("{}:{}".format(*end.man_exp()) for end in (ball.lower(), ball.upper()))


def is_in_reach(ball: arb) -> bool:
    return bool(ball.is_finite() and abs(ball.mid().man_exp()[1]) < EXPONENT_LIMIT)


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 30
    for name, (coefficients, is_defined) in FUNCTIONS.items():
        for x in arguments(count):
            if not is_defined(x):
                print(name, repr(x), "undefined")
                continue
            ctx.prec = WORKING_BITS if 0 < abs(x) < 1e-9 and name.startswith("sinc") else 2000
            balls = coefficients(x)
            if all(map(is_in_reach, balls)):
                print(name, repr(x), *map(ends, balls))


if __name__ == "__main__":
    main()
