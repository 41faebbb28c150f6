"""SymPy's `Integral`."""

import boxproof
import pytest
import sympy as sp
from sympy import Integral, oo
from sympy import Rational as R

x, t, u, gamma = sp.symbols("x t u gamma")
CLOSED_FORMS = [
    (Integral(sp.exp(-(t**2)), (t, 0, x)), sp.sqrt(sp.pi) * sp.erf(x) / 2),
    (Integral(1 / (x + t**2), (t, oo, -oo)), -sp.pi / sp.sqrt(x)),
    (Integral(x**2, (x, 1, x + 1)), ((x + 1) ** 3 - 1) / 3),
    (Integral(x * t * u, (u, 0, t), (t, 0, 1)), x / 8),
    (Integral(sp.gamma(x) * gamma, (gamma, 0, 1)), sp.gamma(x) / 2),
    (sp.Derivative(Integral(x * t, (t, 0, x)), x), 3 * x**2 / 2),
]


@pytest.mark.parametrize(("integral", "closed_form"), CLOSED_FORMS, ids=str)
def test_each_has_its_closed_form(integral, closed_form):
    at = R(7, 5)
    value = R(str(sp.N(closed_form.subs(x, at), 30)))
    hair = R(1, 10**12)
    assert boxproof.prove(sp.Abs(integral - value, evaluate=False) < hair, {x: (at, at)})
    assert boxproof.prove(integral > value + hair, {x: (at, at)}).verdict == "refuted"


def test_an_integral_needs_both_limits():
    with pytest.raises(boxproof.Error, match="both of its limits"):
        boxproof.prove(Integral(x, x) > 0, {x: (0, 1)})
