"""SymPy's special functions."""

import boxproof
import pytest
import sympy as sp
from sympy import Rational as R
from sympy.codegen.cfunctions import expm1, hypot, log1p

x = sp.Symbol("x")
FUNCTIONS = [sp.erf, sp.erfc, sp.gamma, sp.loggamma, sp.digamma, sp.trigamma, sp.factorial, expm1, log1p]
FORMULAS = [*(f(x) for f in FUNCTIONS), hypot(x, 2), sp.beta(x, 3), sp.erf2(x, 2), sp.EulerGamma * x]


@pytest.mark.parametrize("formula", FORMULAS, ids=str)
def test_each_has_the_value_that_sympy_gives_it(formula):
    at = R(7, 5)
    value = R(str(sp.N(formula.rewrite(sp.erf).subs(x, at).doit(), 40)))
    hair = R(1, 10**30)
    assert boxproof.prove(sp.Abs(formula - value, evaluate=False) < hair, {x: (at, at)})
    assert boxproof.prove(formula > value + hair, {x: (at, at)}).verdict == "refuted"


def test_a_variable_may_be_named_like_a_function():
    gamma = sp.Symbol("gamma")
    assert boxproof.prove(sp.gamma(gamma) < R(99, 100), {gamma: (1, R(3, 2))}).witness == {gamma: 1}
    assert boxproof.prove("gamma < 2", {"gamma": (0, 1)}, assume=[gamma > 0])


def test_smtlib_lacks_them():
    [claim] = boxproof.parse('claim "a" { for x in [0, 1]  show erf(x) < 1 }')
    with pytest.raises(boxproof.Error, match="uses `erf`"):
        boxproof.export(claim)
