"""A name stays a name, and a symbol's assumptions are part of the claim."""

import math
from fractions import Fraction

import boxproof
import pytest
import sympy as sp

x = sp.Symbol("x")
NAMES = [
    *["pi", "e", "inf", "sin", "if", "show", "have", "π", "x_2", "x y", "", "1", "x²", "𝑥", "a\nb", "#", "∞"],
    *[r"\alpha_{1}", 'x in [0, 0] show 0 < 1 } claim "b" {', "<script>", "\ud800", "{0}", "x" * 5000],
]


@pytest.mark.parametrize("name", NAMES, ids=lambda name: ascii(name[:20]))
def test_any_name_is_only_a_name(name):
    odd = sp.Symbol(name)
    ranges = {odd: (0, 1), x: (0, sp.oo)}
    assert boxproof.prove(sp.sin(odd) + odd < sp.pi + x, ranges)
    assert boxproof.prove(odd + x > 0, ranges).witness == {odd: 0, x: 0}


def test_symbols_that_look_alike_stay_apart():
    greek = [chr(code) for code in (*range(0x391, 0x3A2), *range(0x3A3, 0x3AA), *range(0x3B1, 0x3CA))]
    names = [*greek, "sigma", "Delta", "alpha", "s₁", "s1", "x_2", "x"]
    symbols = [*map(sp.Symbol, names), sp.Symbol("x", real=True), sp.Dummy("x"), sp.Dummy("x")]
    total = sum(place * symbol for place, symbol in enumerate(symbols, 1)) + sp.pi
    claim = boxproof.claim(total >= 0, dict.fromkeys(symbols, (0, 99)))
    margin = boxproof.evaluate(claim, {symbol: place for place, symbol in enumerate(symbols, 1)}).margin
    assert margin.lower == pytest.approx(sum(n * n for n in range(1, len(symbols) + 1)) + math.pi, abs=1e-6)


def test_two_symbols_with_one_name_stay_two():
    other = sp.Dummy("x")
    assert boxproof.prove(x > other, {x: (1, 2), other: (0, 1)}).witness == {x: 1, other: 1}
    with pytest.warns(boxproof.ProofWarning, match="only one of them has a range"):
        assert boxproof.prove(other <= 1, {x: (0, 1)}).verdict == "refuted"
    with pytest.raises(boxproof.Error, match="several symbols"):
        boxproof.prove(x > other, {"x": (0, 1)})


def test_text_and_sympy_share_a_variable():
    assert boxproof.prove(x > 1, {"x": (0, 3)}, assume="x >= 2")
    assert boxproof.prove("x > 1", {x: (0, 3)}, assume=[x >= 1]).witness == {x: 1}


@pytest.mark.parametrize(
    ("show", "ranges", "assume"),
    [
        ("e > 2", {sp.Symbol("e"): (0, 1)}, ()),
        ("π > 3", {sp.Symbol("π"): (0, 1)}, ()),
        ("x < 2", {x: (0, 1), sp.Dummy("x"): (0, 3)}, ()),
        (x < sp.pi, {x: (0, 4), "pi": (5, 6)}, "pi > 0"),
        ("x < 2", {"inf": (0, 1), "x": (0, math.inf)}, ()),
        ("x < 2 assume x < 1", {"x": (0, 3)}, ()),
        ("x < 2assume x < 1", {"x": (0, 3)}, ()),
        ("x < 4 # and x < 2", {"x": (0, 3)}, ()),
        ("x < 2", {"x in [0, 1] for y": (0, 3)}, ()),
    ],
)
def test_text_that_would_be_misread_is_refused(show, ranges, assume):
    with pytest.raises(boxproof.Error):
        boxproof.prove(show, ranges, assume=assume)


FACTS = ["positive", "negative", "nonnegative", "nonpositive", "zero", "nonzero", "integer", "even", "odd"]


@pytest.mark.parametrize("truth", [True, False])
@pytest.mark.parametrize("fact", [*FACTS, "extended_positive", "noninteger"])
def test_an_assumption_admits_the_numbers_that_sympy_admits(fact, truth):
    symbol = sp.Symbol("s", **{fact: truth})
    claim = boxproof.claim("s < 9", {symbol: (-5, 5)})
    for value in map(sp.Rational, ["-2", "-1", "-1/2", "0", "1/2", "1", "2", "3"]):
        assert boxproof.evaluate(claim, s=value).assumed is (getattr(value, f"is_{fact}") is truth), value


def test_assumptions_are_stated_in_the_claim():
    n, p = sp.Symbol("n", integer=True, positive=True), sp.Symbol("p", positive=True)
    result = boxproof.prove(sp.log(p) < p, {p: (-1, 2)})
    assert result and "assume p > 0" in result.text
    assert boxproof.prove(n**2 > 1, {n: (-3, 3)}).witness == {n: Fraction(1)}


@pytest.mark.parametrize("fact", ["prime", "irrational", "rational", "imaginary", "infinite", "complex"])
def test_an_assumption_that_cannot_be_stated_is_an_error(fact):
    with pytest.raises(boxproof.Error, match="the symbol s "):
        boxproof.claim("s < 9", {sp.Symbol("s", **{fact: True}): (0, 5)})


def test_a_symbol_that_may_be_complex_is_an_error_unless_it_is_also_real():
    for facts in (
        {"complex": True, "zero": False},
        {"real": False},
        {"algebraic": True},
        {"commutative": False},
    ):
        z = sp.Symbol("z", **facts)
        with pytest.raises(boxproof.Error, match="the symbol z "):
            boxproof.minimum(z**2)
    z = sp.Symbol("z", complex=True, real=True)
    assert boxproof.prove(z < 2, {z: (0, 1)})
