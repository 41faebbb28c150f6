"""Whole numbers and long sums."""

import boxproof
import pytest
import sympy as sp

n, k = sp.symbols("n k")


def test_a_range_is_a_family():
    assert boxproof.prove("n^2 >= n", {"n": range(-5000, 5000)})
    assert boxproof.prove("n < 9", {"n": range(10)}).witness == {"n": 9}
    assert boxproof.prove(n**2 >= n, {n: sp.Range(-sp.oo, sp.oo)})
    assert boxproof.prove((-1) ** n / n <= sp.S.Half, {n: sp.Range(1, sp.oo)})
    assert boxproof.prove(2**n >= n**2, {n: sp.Range(1, sp.oo)}).witness == {n: 3}
    with pytest.raises(boxproof.Error, match="step 1"):
        boxproof.prove("n < 9", {"n": range(0, 10, 2)})


def test_a_sum_of_constants_may_be_long():
    total = sp.Sum(1 / k, (k, 1, 10**6))
    assert boxproof.prove(sp.Lt(total, sp.Rational("14.3927267229"), evaluate=False))
    with pytest.raises(boxproof.Error, match="10,000,000 terms"):
        boxproof.prove(sp.Lt(sp.Sum(1 / k, (k, 1, 10**8)), 20, evaluate=False))
