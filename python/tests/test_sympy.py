"""A translation must keep the meaning. So each construct is compared with SymPy, from both sides."""

import random
from fractions import Fraction

import boxproof
import pytest
import sympy as sp
from sympy import Rational as R

x, y, k, j = sp.symbols("x y k j")
POINTS = [(R(a, 4), R(b, 3)) for a, b in [(-7, 2), (-2, -1), (0, 3), (1, 1), (3, -5), (4, 3), (9, 7)]]
NAMES = """exp log sqrt cbrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh floor ceiling Abs
    sec csc cot sech csch coth sinc sign Heaviside frac"""
FUNCTIONS = [getattr(sp, name) for name in NAMES.split()]
NUMBERS = [
    *(function(x) for function in FUNCTIONS),
    sp.atan2(y, x),
    sp.Min(x, y, R(1, 2)),
    sp.Max(x, -y),
    sp.Mod(x, y),
    sp.log(x, 3, evaluate=False),
    sp.Abs(sp.exp(x)),
    sp.pi * x + sp.E - sp.GoldenRatio,
    -(x**2) - R(2, 3) * y / (x - 5) ** 3,
    (-x) ** 3 - 1 / (y * (x + 3)),
    (x**2) ** y + 2**-y + (x + 2) ** R(-3, 2),
    2 ** (y**2),
    sp.Mul(-2, -3, x, R(-1, 7), evaluate=False),
    sp.Add(x, sp.Mul(-1, x - y, evaluate=False), evaluate=False),
    sp.Pow(R(-1, 2), 2, evaluate=False) * x,
    2 * sp.Piecewise((x, x < 0), (y + 1, sp.Eq(x, 1) | (y > 2)), (-1, True)) + 1,
    sp.Piecewise((1, x > 0)),
    sp.Sum(x**k / (k + 1), (k, 0, 4)),
    sp.Sum((-1) ** k * x ** (2 * k) / sp.factorial(k), (k, 0, 3)),
    sp.Sum(x * j + k, (j, 1, k), (k, 1, 3)),
    x + sp.Sum(x * y, (x, -1, 3)),
    sp.Sum(x, (k, 1, 0)) + sp.Product(x + k, (k, 1, 3)),
    sp.Derivative(sp.sin(x * y), x, 2, y),
    sp.Derivative(sp.Sum(x**k, (k, 1, 3)), x) + sp.Derivative(x, k),
]
CONDITIONS = [
    *(relation(x, y) for relation in (sp.Lt, sp.Le, sp.Eq, sp.Ne, sp.Ge, sp.Gt)),
    *(join(x > 0, y > 1) for join in (sp.And, sp.Or, sp.Implies, sp.Xor, sp.Equivalent, sp.Nand, sp.Nor)),
    sp.Xor(x > 0, y > 0, x > y),
    sp.Equivalent(x > 0, y > 0, x > -1),
    sp.ITE(x > 0, y > 1, y < 0),
    ~((x > 0) & (y > 0)) & ((x < 0) | (y < 0)),
    sp.Implies(sp.Implies(x > 0, y > 0), x > 1),
    sp.Contains(x, sp.Interval.Lopen(0, 1)),
    sp.Contains(x, sp.Interval(1, sp.oo) | sp.FiniteSet(0)),
    sp.Lt(x, -sp.oo, evaluate=False) | (y > 1),
]


def enclosure(formula, a, b):
    claim = boxproof.claim(sp.Ge(formula, 0, evaluate=False), {x: (-9, 9), y: (-9, 9)})
    return boxproof.evaluate(claim, {x: a, y: b}).margin


def contains(ends, value):
    """SymPy's 50 digits may be off in the last one."""
    value = R(value)
    slack = abs(value) / 10**48 + R(1, 10**60)
    return R(Fraction(ends.lower)) - slack <= value <= R(Fraction(ends.upper)) + slack


@pytest.mark.parametrize("formula", NUMBERS, ids=str)
def test_a_number_has_the_value_that_sympy_gives(formula):
    defined = 0
    for a, b in POINTS:
        value, ours = formula.doit().subs({x: a, y: b}).evalf(50), enclosure(formula, a, b)
        if value.is_real:
            assert contains(ours, value) and ours.upper - ours.lower < 1e-9, (a, b)
            defined += 1
        else:
            assert ours is None, (a, b)
    assert defined >= 2


@pytest.mark.parametrize("condition", CONDITIONS, ids=str)
def test_a_condition_has_the_truth_that_sympy_gives(condition):
    claim = boxproof.claim(condition, {x: (-9, 9), y: (-9, 9)})
    theirs = [bool(condition.subs({x: a, y: b})) for a, b in POINTS]
    assert [boxproof.evaluate(claim, {x: a, y: b}).shown for a, b in POINTS] == theirs
    assert set(theirs) == {True, False}


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice([x, y, x, y, sp.pi, R(rng.randint(-9, 9) or 1, rng.randint(1, 5))])
    a, b = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    return rng.choice(
        [
            lambda: a + b,
            lambda: a - b,
            lambda: a * b,
            lambda: a / b,
            lambda: a ** R(rng.randint(-3, 3) or 2, rng.choice([1, 1, 2, 3])),
            lambda: rng.choice([sp.Min, sp.Max, sp.atan2])(a, b),
            lambda: sp.Piecewise((a, x < y), (b, True)),
            *[lambda: rng.choice(FUNCTIONS)(a)] * 4,
        ]
    )()


def test_enclosures_of_random_formulas_contain_the_value_at_50_digits():
    rng, compared = random.Random(1), 0
    for _ in range(300):
        a, b = (R(rng.randint(-200, 200), 101) for _ in range(2))
        try:
            formula = random_formula(rng, 3)
        except (ValueError, TypeError):
            continue  # SymPy refuses the least or greatest of numbers that are not real.
        if formula.has(sp.I, sp.zoo, sp.nan, sp.oo, -sp.oo, sp.arg):
            continue
        if (ours := enclosure(formula, a, b)) is not None:
            value = formula.subs({x: a, y: b}).evalf(50)
            assert contains(ours, value), (formula, a, b)
            compared += bool(ours.upper - ours.lower < 1e-9 * (1 + abs(value)))
    assert compared >= 180


@pytest.mark.parametrize(
    ("formula", "part"),
    [
        (sp.zeta(x), "zeta"),
        (sp.polygamma(1, 2 * x), "polygamma"),
        (sp.Function("sin")(x), "sin"),
        (sp.I * x, "ImaginaryUnit"),
        (sp.Integral(x, x), "both of its limits"),
        (sp.Sum(x / k**2, (k, 1, sp.oo)), "Sum"),
        (sp.Sum(x, (k, 3, 1)), "rising order"),
        (sp.Derivative(x**3, (x, k)), "constant order"),
        (sp.IndexedBase("a")[0], "a"),
    ],
    ids=str,
)
def test_anything_else_is_an_error_that_names_the_part(formula, part):
    with pytest.raises(boxproof.Error, match=part):
        boxproof.prove(sp.Ge(1 + formula, 0, evaluate=False), {x: (0, 1)})


def test_a_float_is_the_decimal_that_is_printed():
    for tenth in (0.1, sp.Float(0.1)):
        assert boxproof.prove("x < 1/10", {"x": (0, tenth)}).witness == {"x": Fraction(1, 10)}
    assert boxproof.prove(x <= 0.1, {x: (0, R(1, 10))})
    assert boxproof.prove(x <= 0.1, {x: (0, Fraction(0.1))}).verdict == "refuted"


def test_an_interval_may_be_open_and_a_range_may_use_another():
    assert boxproof.prove(x > 0, {x: sp.Interval.Lopen(0, 1)})
    assert boxproof.prove(x > 0, {x: sp.Interval.Ropen(0, 1)}).witness == {x: 0}
    assert boxproof.prove(y < 2, {y: (0, x), x: (0, 1)})
    assert boxproof.prove(x < 100).verdict == "refuted"
    with pytest.raises(boxproof.Error, match="depend on each other"):
        boxproof.prove(y < 2, {y: (0, x), x: (0, y)})


def test_a_formula_that_sympy_has_decided_gets_a_warning():
    with pytest.warns(boxproof.ProofWarning, match="rests on SymPy"):
        assert boxproof.prove(x / x > 0, {x: (0, 1)})
    with pytest.raises(boxproof.Error, match="sympy.Eq"):
        boxproof.prove(x == 1, {x: (0, 1)})


def test_an_unevaluated_part_stays_undefined():
    root = sp.Mul(0, sp.sqrt(x - k), evaluate=False)
    for formula in (sp.Sum(root, (k, 1, 2)) + x >= 0, sp.Lt(sp.log(x), sp.oo, evaluate=False)):
        assert boxproof.prove(formula, {x: (0, 1)}).verdict == "undefined"


@pytest.mark.parametrize(
    "formula",
    [
        sp.Derivative(sp.log(y), x) >= 0,
        sp.Derivative(sp.log(y), k, 2) >= 0,
        sp.Ge(sp.Sum(k * sp.log(y) / sp.factorial(k), (k, 0, 0)), 0, evaluate=False),
        sp.Ge(sp.Sum((k - 1) * sp.sqrt(y) * x**k / sp.factorial(k), (k, 1, 1)), 0, evaluate=False),
        sp.Contains(sp.Abs(sp.log(y), evaluate=False), sp.Interval(0, sp.oo), evaluate=False),
    ],
    ids=str,
)
def test_a_form_that_sympy_would_simplify_is_undefined_where_its_term_is(formula):
    assert boxproof.prove(formula, {x: (0, 1), y: (1, 2)})
    assert boxproof.prove(formula, {x: (0, 1), y: (-2, -1)}).verdict == "undefined"


@pytest.mark.parametrize("degree", [150, 1000])
def test_a_deep_horner_polynomial_is_read(degree):
    polynomial = sp.Integer(1)
    for _ in range(degree):
        polynomial = sp.Add(sp.Mul(x, polynomial, evaluate=False), 1, evaluate=False)
    claim = boxproof.claim(sp.Ge(polynomial, 0, evaluate=False), {x: (0, 1)})
    assert boxproof.evaluate(claim, x=1).margin == (degree + 1, degree + 1)


def test_a_matrix_of_one_entry_is_that_entry():
    vector = sp.Matrix([x, y])
    for form in (vector.T * vector, (vector.T * vector).as_immutable()):
        lower, upper = boxproof.minimum(form, {x: (1, 2), y: (2, 3)})
        assert lower <= 5 <= upper <= lower + 1e-3
    with pytest.raises(boxproof.Error, match="Matrix"):
        boxproof.minimum(vector, {x: (1, 2), y: (2, 3)})
