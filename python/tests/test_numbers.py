"""Only a Python float is the decimal that it prints as. Every other number is its exact value."""

import warnings
from decimal import Decimal
from fractions import Fraction

import boxproof
import mpmath
import numpy as np
import pytest
import sympy as sp

x = sp.Symbol("x")


@pytest.mark.parametrize(
    ("number", "exact"),
    [
        (mpmath.mpf(1) + mpmath.mpf(2) ** -50, 1 + Fraction(1, 2**50)),
        (-mpmath.mpf(0.1), -Fraction(0.1)),
        (mpmath.mpf(0), 0),
        (sp.N(sp.pi, 2), Fraction(201, 64)),
        (sp.Float("0.1", 3), Fraction(3277, 32768)),
        (sp.Float(2) ** -2000, Fraction(1, 2**2000)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (np.float16(0.1), Fraction(819, 2**13)),
        (np.longdouble(0.1), Fraction(0.1)),
        (np.array(0.1, dtype=np.float32), Fraction(13421773, 2**27)),
        (np.float64(0.1), Fraction(1, 10)),
        (np.int64(7), 7),
        (Decimal("0.1000000000000000000000000000000001"), Fraction(10**33 + 1, 10**34)),
    ],
    ids=repr,
)
def test_a_number_has_its_exact_value_in_every_place(number, exact):
    assert boxproof.prove("x > 9", {"x": (number, number)}).witness == {"x": exact}
    assert boxproof.evaluate(boxproof.claim("x = y", {"x": (-9, 9), "y": (-9, 9)}), x=number, y=exact).shown
    if exact > 1e-9:
        assert boxproof.pack([number], fit=True).squares[0].side == exact


def test_a_rounded_display_proves_nothing():
    assert boxproof.prove(x > sp.N(sp.pi, 2), {x: (3.11, 4)}).verdict == "refuted"
    assert boxproof.prove(-sp.N(sp.pi, 2) * x < -3.11, {x: (1, 2)})


@pytest.mark.parametrize(
    "number",
    [mpmath.pi, mpmath.nan, mpmath.mpf(2) ** 10**9, np.float32("nan"), 1j, Decimal("NaN"), np.True_],
    ids=repr,
)
def test_what_has_no_exact_value_is_an_error(number):
    with pytest.raises(boxproof.Error):
        boxproof.claim("x < 1", {"x": (0, number)})


def test_a_long_float_gets_one_warning_at_the_callers_line():
    for show, ranges in (
        (x <= 0.16666666666666602 + x * 0.1234567890123456, None),
        ("x < 1", {"x": (0, 1 / 3)}),
    ):
        with pytest.warns(boxproof.ProofWarning, match=r"Fraction\(0\.") as caught:
            boxproof.claim(show, ranges)
        assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for short_or_exact in (0.123456789012345, 1e22, 2.0**52 + 1, Fraction(1 / 3)):
            boxproof.claim("x < 1", {"x": (0, short_or_exact)})


def test_a_numpy_pair_is_a_range():
    assert boxproof.prove("x < 0.3", {"x": np.array([0, 0.3])}).witness == {"x": Fraction(3, 10)}
    assert boxproof.prove("x > 0", {"x": np.array([1, np.inf], dtype=np.float32)})
    with pytest.raises(boxproof.Error, match="must be a pair"):
        boxproof.prove("x > 0", {"x": np.array([1, 2, 3])})
