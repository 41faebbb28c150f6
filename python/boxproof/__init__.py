"""Proves inequalities, or finds an exact counterexample.

>>> import boxproof
>>> boxproof.prove("x*(1 - x) <= 1/4", {"x": (0, 1)}).verdict
'proved'
>>> boxproof.prove("x^2 < 4", {"x": (0, 2)}).witness
{'x': Fraction(2, 1)}

A formula is a SymPy expression, or text in boxproof's lemma language.
"""

from . import _processor  # noqa: F401

# isort: split

from ._calls import bound, check, evaluate, exists, export, export_coq, maximum, minimum, pack, prove, verify
from ._claims import Certificate, Claim, claim, load, parse
from ._errors import Error, ProofWarning
from ._native import VERSION as __version__
from ._results import Bound, Enclosure, Evaluation, Packing, Report, Result, Square

# The command's own name for it. It is left out of `__all__`, where it would hide Python's.
eval = evaluate

__all__ = [
    "Bound",
    "Certificate",
    "Claim",
    "Enclosure",
    "Error",
    "Evaluation",
    "Packing",
    "ProofWarning",
    "Report",
    "Result",
    "Square",
    "__version__",
    "bound",
    "check",
    "claim",
    "evaluate",
    "exists",
    "export",
    "export_coq",
    "load",
    "maximum",
    "minimum",
    "pack",
    "parse",
    "prove",
    "verify",
]
