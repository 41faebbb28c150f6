"""Proves a thousand small claims in a loop, and prints the time beyond their search and the growth in memory.

It is for Linux, and for a wheel that is built with `--release`.
"""

import gc
import os
import statistics
import time
from collections.abc import Callable
from pathlib import Path

import boxproof
import sympy

CLAIMS = 1000
ROUNDS = 3


def resident_kib() -> int:
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") // 1024


def measure(label: str, variable: object, formula: Callable[[int], object]) -> None:
    formulas = [formula(n) for n in range(CLAIMS)]
    # The first round also fills the allocators' pools and SymPy's cache.
    for turn in range(1, ROUNDS + 1):
        before, search, beyond = resident_kib(), 0.0, []
        for show in formulas:
            start = time.perf_counter()
            result = boxproof.prove(show, {variable: (0, 1)})
            beyond.append(1000 * (time.perf_counter() - start - result.seconds))
            search += 1000 * result.seconds / CLAIMS
            if not result:
                raise SystemExit(f"{show} is {result.verdict}")
        mean, median, growth = statistics.mean(beyond), statistics.median(beyond), resident_kib() - before
        print(f"{label:6}{turn:6}{search:11.3f}{mean:17.3f}{median:11.3f}{growth:+12}")


def main() -> None:
    x = sympy.Symbol("x")
    print("input  round  search ms  beyond: mean ms  median ms  memory KiB")
    measure("text", "x", lambda n: f"x*(1 - x) + sin(x) < 2 + {n}/1000")
    measure("SymPy", x, lambda n: x * (1 - x) + sympy.sin(x) < 2 + sympy.Rational(n, 1000))


if __name__ == "__main__":
    main()
