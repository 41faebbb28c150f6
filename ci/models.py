"""Evaluates a model of Z3's with the true functions, which Z3 only approximates or leaves uninterpreted."""

import functools
import math
import operator
from collections.abc import Callable
from typing import Any

import mpmath
import z3

DIGITS = 400
# Sides that are closer than this count as equal, so that an identity survives the rounding.
TIE = "1e-300"
RELATIONS = {"<": (-1,), "<=": (-1, 0), "=": (0,), ">=": (0, 1), ">": (1,), "distinct": (-1, 1)}
FUNCTIONS = "exp log sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh"
OPERATIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(mpmath, name) for name in FUNCTIONS.split()},
    "+": lambda *terms: sum(terms),
    "-": lambda first, *rest: first - sum(rest) if rest else -first,
    "*": lambda *factors: math.prod(factors),
    "/": operator.truediv,
    "^": operator.pow,
    "pi": lambda: +mpmath.pi,
    "to_int": mpmath.floor,
    "to_real": operator.pos,
    "true": lambda: True,
    "false": lambda: False,
    "not": operator.not_,
}


def satisfies(model: z3.ModelRef, assertions: list[z3.BoolRef]) -> bool:
    """Whether all assertions are true at the model's point. One that meets an undefined term is not."""
    terms: dict[int, z3.ExprRef] = {}

    def value(term: z3.ExprRef) -> Any:
        terms[term.get_id()] = term
        return by_id(term.get_id())

    @functools.cache
    def by_id(key: int) -> Any:
        term = terms[key]
        if z3.is_algebraic_value(term):
            return value(term.approx(DIGITS))
        if z3.is_rational_value(term) or z3.is_int_value(term):
            above, _, below = term.as_string().partition("/")
            return mpmath.mpf(above) / mpmath.mpf(below or 1)
        name, arguments = term.decl().name(), term.children()
        if not arguments and name != "pi" and term.decl().kind() == z3.Z3_OP_UNINTERPRETED:
            return value(model.eval(term, model_completion=True))
        if name == "if":
            return value(arguments[1 if value(arguments[0]) else 2])
        if name in ("and", "or"):
            return (all if name == "and" else any)(map(value, arguments))
        values = [value(argument) for argument in arguments]
        if name in RELATIONS:
            return mpmath.sign(mpmath.chop(values[0] - values[1], mpmath.mpf(TIE))) in RELATIONS[name]
        result = OPERATIONS[name](*values)
        if isinstance(result, mpmath.mpc) or not mpmath.isfinite(result):
            raise ArithmeticError(name)
        return result

    with mpmath.workdps(DIGITS):
        try:
            return all(map(value, assertions))
        except ArithmeticError:
            return False
