"""`boxproof.exists`."""

from fractions import Fraction

import boxproof
import pytest
from sympy import Eq, Symbol, cos, oo, symbols

x, y, p = symbols("x y p")


def test_a_proof_comes_with_an_enclosure_of_the_solution_and_replays() -> None:
    result = boxproof.exists(Eq(cos(x), x), {x: (0, 1)}, unique=True)
    assert result and result.example is not None
    low, high = result.example[x]  # type: ignore[misc]
    assert 0.739085133 < low <= high < 0.739085134
    assert boxproof.check(result.certificate, result.claim).verdict == "proved"


def test_the_other_symbols_are_parameters() -> None:
    assert boxproof.exists(Eq(x**3 + x, p), {x: (-oo, oo)})
    assert boxproof.exists(Eq(x**2, p), {x: (0, p + 1)}, {p: (0, 4)})
    assert boxproof.exists("x*p = 1", {"x": (0, oo)}, {"p": (0, 1)}).witness == {"p": 0}
    assert boxproof.exists("x*p = 1", {"x": (0, oo)}, {"p": (0, 1)}, assume="p > 0")


def test_two_solutions_refute_unique() -> None:
    witness = boxproof.exists(Eq(x**2, 1), {x: (-2, 2)}, unique=True).witness
    assert witness is not None and {witness[x], witness["x'"]} == {Fraction(1), Fraction(-1)}


def test_an_unknown_symbol_s_own_assumptions_are_demanded_of_the_solution() -> None:
    positive = Symbol("x", positive=True)
    assert boxproof.exists(Eq(positive**2, 2), {positive: (-2, 2)}, unique=True)
    assert boxproof.exists(Eq(positive**3 - 2, y), {positive: (-2, 2)}, {y: (-3, -3)}).verdict == "refuted"


def test_an_unknown_in_the_wrong_place_is_an_error() -> None:
    with pytest.raises(boxproof.Error, match="at least one unknown"):
        boxproof.exists(x > 0, {})
    with pytest.raises(boxproof.Error, match="both"):
        boxproof.exists(x > 0, {x: (0, 1)}, {x: (0, 1)})
    with pytest.raises(boxproof.Error, match="unknown name"):
        boxproof.exists(x > p, {x: (0, 1)}, {p: (0, x)})
    with pytest.raises(boxproof.Error, match="unknown name"):
        boxproof.exists(x > 0, {x: (0, 1)}, assume=x < 1)
