"""The calls that do the work. Each releases the GIL, and ends on Ctrl-C."""

from __future__ import annotations

import dataclasses
import numbers
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from os import PathLike
from typing import Any

from . import _display, _float_mode, _native, _numbers
from ._claims import Certificate, Claim, Path, Target, claim, conditions, existence, load, stated
from ._errors import Error, warn
from ._results import Bound, Evaluation, Packing, Report, Result
from ._statement import Statement, is_sympy

Ranges = Mapping[Any, Any] | None
Progress = Callable[[float], object] | None


def _limits(
    timeout: float | None, max_boxes: int | None, threads: int | None
) -> tuple[float | None, int | None, int | None]:
    if timeout is not None and not (isinstance(timeout, numbers.Real) and timeout > 0):
        raise Error(f"timeout must be a positive number of seconds, and is {timeout!r}")
    for name, count, most in (("max_boxes", max_boxes, 2**63), ("threads", threads, 4096)):
        if count is not None and not (isinstance(count, numbers.Integral) and 0 < count <= most):
            raise Error(f"{name} must be a whole number from 1 to {most}, and is {count!r}")
    return timeout, max_boxes, threads


def _watch(progress: Progress) -> AbstractContextManager[Progress]:
    return _display.progress_bar() if progress is None else nullcontext(progress)


def _handles(claims: list[Claim]) -> list[_native.Claim]:
    return [one._handle for one in claims]


def _exact(value: object) -> str:
    value = _numbers.scalar(value)
    is_formula = isinstance(value, str) or is_sympy(value)
    return Statement(None, [value]).formula(value) if is_formula else _numbers.text(value)


def _only(target: Target) -> Claim:
    claims = load(target)
    if len(claims) != 1:
        raise Error(f"this call takes one claim, and the target has {len(claims)}")
    return claims[0]


@_float_mode.standard
def verify(
    *targets: Target,
    timeout: float | None = None,
    max_boxes: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Report:
    """Proves or refutes the claims of some targets, as `load` takes them.

    `timeout`, in seconds, and `max_boxes` count for each claim. `progress` hears the share that is done.
    """
    claims = load(*targets)
    with _watch(progress) as watch:
        return Report(claims, _native.verify(_handles(claims), _limits(timeout, max_boxes, threads), watch))


def prove(
    show: object,
    ranges: Ranges = None,
    *,
    assume: object = (),
    id: str = "claim",
    timeout: float | None = None,
    max_boxes: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Result:
    """Proves or refutes that `show` holds at every point of the ranges at which the assumptions do.

    The first four arguments are those of `claim`, and the others those of `verify`.
    """
    own = claim(show, ranges, assume=assume, id=id)
    return _decide(own, show, timeout=timeout, max_boxes=max_boxes, threads=threads, progress=progress)


def exists(
    show: object,
    unknowns: Mapping[Any, Any],
    ranges: Ranges = None,
    *,
    assume: object = (),
    unique: bool = False,
    id: str = "claim",
    **options: Any,
) -> Result:
    """Proves or refutes that `show` holds at some point of the unknowns' ranges, or at a `unique` one.

    That is claimed at every point of `ranges` at which the assumptions hold. A proof's `example` has
    a solution. The options are those of `verify`.
    """
    return _decide(existence(show, unknowns, ranges, assume, unique, id), show, **options)


def _decide(own: Claim, show: object, **options: Any) -> Result:
    report = verify(own, **options)
    if is_sympy(show) and getattr(show, "is_Atom", False):
        warn(f"SymPy has already decided the formula to be {show}, so the verdict rests on SymPy")
    for message in report.warnings:
        warn(message)
    return report.claims[0]


@_float_mode.standard
def check(
    certificate: Certificate | Path | None,
    *targets: Target,
    threads: int | None = None,
    progress: Progress = None,
) -> Report:
    """Replays a certificate, or its text or its file, for the targets' claims, with no search."""
    if isinstance(certificate, str) and certificate.lstrip().startswith("{"):
        certificate = Certificate(certificate)
    elif isinstance(certificate, str | PathLike):
        certificate = Certificate.load(certificate)
    elif not isinstance(certificate, Certificate):
        raise Error(f"{certificate!r} is no certificate; a result has one only if it is proved")
    claims = load(*targets)
    with _watch(progress) as watch:
        return Report(
            claims, _native.check(_handles(claims), certificate._handle, _limits(None, None, threads), watch)
        )


@_float_mode.standard
def bound(
    *targets: Target,
    tolerance: float = 1e-3,
    relative: bool = False,
    timeout: float | None = None,
    max_boxes: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> list[Bound]:
    """Encloses each claim's least margin. With `relative`, the tolerance is a share of that margin's size."""
    claims, limits = load(*targets), _limits(timeout, max_boxes, threads)
    if not isinstance(tolerance, numbers.Real):
        raise Error(f"the tolerance must be a positive number, and is {tolerance!r}")
    with _watch(progress) as watch:
        entries = _native.bound(_handles(claims), tolerance, bool(relative), limits, watch)
    return [Bound._of(one, entry) for one, entry in zip(claims, entries, strict=True)]


@_float_mode.standard
def _least_margin(
    show: str, formula: object, ranges: Ranges, assume: object, options: Mapping[str, Any]
) -> Bound:
    assumptions = conditions(assume)
    statement = Statement(ranges, [formula, *assumptions])
    (least,) = bound(
        stated(statement, "bound", show.format(statement.formula(formula)), assumptions), **options
    )
    if least.status != "enclosed":
        warn(f"the bound is {least.status}: {least.reason}")
    return least


def minimum(formula: object, ranges: Ranges = None, *, assume: object = (), **options: Any) -> Bound:
    """Encloses the least value of a formula. The options are those of `bound`."""
    return _least_margin("({}) >= 0", formula, ranges, assume, options)


def maximum(formula: object, ranges: Ranges = None, *, assume: object = (), **options: Any) -> Bound:
    """Encloses the greatest value of a formula. The options are those of `bound`."""
    least = _least_margin("({}) <= 0", formula, ranges, assume, options)
    return dataclasses.replace(least, lower=-least.upper, upper=-least.lower)


@_float_mode.standard
def evaluate(target: Target, point: Mapping[Any, object] | None = None, /, **values: object) -> Evaluation:
    """One claim at one point, whose rational values are given by name or symbol."""
    own = _only(target)
    names = {key: name for name, key in own._keys.items()}
    pairs = [(names.get(key, str(key)), _exact(value)) for key, value in {**(point or {}), **values}.items()]
    return Evaluation._of(own._handle.evaluate(pairs))


def export(target: Target) -> str:
    """One claim as SMT-LIB, which is `unsat` if the claim is true."""
    return _only(target)._handle.smtlib()


@_float_mode.standard
def export_coq(
    folder: Path, *targets: Target, timeout: float | None = None, threads: int | None = None
) -> None:
    """Writes a project in which `make -C folder` has Coq check the claims.

    If a claim cannot be exported, the others are, and an `Error` names it with the cause.
    """
    if refused := _native.coq(_handles(load(*targets)), folder, _limits(timeout, None, threads)):
        raise Error(
            "\n".join(f"the claim {identifier!r} is not exported: {cause}" for identifier, cause in refused)
        )


@_float_mode.standard
def pack(sides: Iterable[object], radius: object = None, *, fit: bool = False) -> Packing:
    """Packs squares into a disk with the paper's algorithm.

    The radius is 1 by default, and with `fit` it is one that is sure to do.
    """
    if fit and radius is not None:
        raise Error("give a radius or fit=True, and not both")
    if isinstance(sides, str | bytes) or not isinstance(sides, Iterable):
        raise Error(f"the sides must be a list of numbers, and are {sides!r}")
    given = None if fit else _exact(1 if radius is None else radius)
    return Packing._of(_native.pack([_exact(side) for side in sides], given))
