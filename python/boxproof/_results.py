"""What the calls return. All of it pickles."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from . import _display, _native
from ._claims import Certificate, Claim
from ._errors import Error


class Enclosure(NamedTuple):
    """A number lies between these two floats."""

    lower: float
    upper: float


Point = dict[Any, Fraction | Enclosure]


def exact(text: str) -> Fraction:
    # Decimal has no limit on the digits that it reads, as int has.
    top, _, bottom = text.partition("/")
    return Fraction(Decimal(top)) / Fraction(Decimal(bottom or "1"))


def _enclosure(ends: list[float] | None) -> Enclosure | None:
    """`None` also for a number beyond the largest float."""
    return Enclosure(*map(float, ends)) if ends and all(map(math.isfinite, ends)) else None


def _coordinate(value: str | list[float]) -> Fraction | Enclosure:
    """An irrational one comes as two floats from JSON, and else as text such as `[1.41, 1.42]`."""
    if isinstance(value, list):
        return Enclosure(*map(float, value))
    return Enclosure(*map(float, value.strip("[]").split(","))) if value.startswith("[") else exact(value)


def _point(claim: Claim, values: Mapping[str, Any] | list[tuple[str, str]] | None) -> Point | None:
    if values is None:
        return None
    return {claim._keys.get(name, name): _coordinate(value) for name, value in dict(values).items()}


class _Live:
    """A result that works some things out only on request, from a report in this process."""

    _report: _native.Report | None
    _KEPT: tuple[str, ...]

    def __getstate__(self) -> dict[str, Any]:
        return {**{name: getattr(self, name) for name in self._KEPT}, **vars(self), "_report": None}


class Result(_Live):
    """What was found of one claim. It is true only if the claim is proved."""

    __module__ = "boxproof"
    _KEPT = ("certificate", "explanation", "picture")

    def __init__(self, claim: Claim, details: dict[str, Any], report: _native.Report, position: int) -> None:
        self._report, self._position = report, position
        self.claim = claim
        self.details = details
        """The claim's entry in the command's JSON."""
        self.id: str = details["id"]
        self.verdict: str = details["verdict"]
        """`proved`, `refuted`, `undefined`, `unknown` or, after `check`, `rejected`."""
        self.coverage: float = details["coverage"]
        self.leaves: int = details["leaves"]
        self.seconds: float = details["seconds"]
        self.witness = _point(claim, details["witness"])
        """Where the claim is false or undefined. An irrational value is an `Enclosure`."""
        self.example = _point(claim, details["example"])
        """For a proved claim, a point that satisfies its assumptions."""
        self.vacuous: bool | None = details.get("vacuous")
        self.reason: str | None = details.get("reason")
        self.advice: str | None = details.get("advice")

    @property
    def text(self) -> str:
        """The claim as a lemma file. This is what the verdict is about."""
        return self.claim.text

    @cached_property
    def certificate(self) -> Certificate | None:
        """`None` unless a search has proved the claim."""
        handle = self._report and self._report.certificate_of(self._position)
        return Certificate(handle) if handle else None

    @cached_property
    def explanation(self) -> str | None:
        """The proof as mathematics, if it is more than boxes."""
        lines = self._report and self._report.explanation(self._position)
        return "\n".join(lines) if lines else None

    @cached_property
    def picture(self) -> str | None:
        """The margin or the boxes, as SVG."""
        return self._report.picture(self._position) if self._report else None

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __repr__(self) -> str:
        return f"<boxproof.Result {self.id!r}: {_display.summary(self)}>"

    def _repr_html_(self) -> str:
        return _display.result(self)


class Report(_Live):
    """What was found of several claims. It is true only if all are proved."""

    __module__ = "boxproof"
    _KEPT = ("certificate",)

    def __init__(self, claims: list[Claim], report: _native.Report) -> None:
        self._report = report
        self.details: dict[str, Any] = json.loads(report.json())
        """The command's JSON."""
        self.verdict: str = self.details["verdict"]
        self.seconds: float = self.details["seconds"]
        self.warnings: list[str] = [warning["message"] for warning in self.details["warnings"]]
        entries = enumerate(zip(claims, self.details["claims"], strict=True))
        self.claims = [Result(claim, entry, report, position) for position, (claim, entry) in entries]

    @cached_property
    def certificate(self) -> Certificate | None:
        """`None` unless a search has proved all claims."""
        handle = self._report and self._report.certificate()
        return Certificate(handle) if handle else None

    def html(self) -> str:
        """The page that `boxproof verify --report` writes."""
        if self._report is None:
            raise Error("the page can be written only by the process that made the report")
        return self._report.html()

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __repr__(self) -> str:
        proved = sum(map(bool, self.claims))
        return f"<boxproof.Report: {self.verdict}, with {proved} of {len(self.claims)} claims proved>"

    def _repr_html_(self) -> str:
        return _display.report(self)


@dataclass(frozen=True)
class Bound:
    """A least or greatest value lies between `lower` and `upper`, and unpacks as those two."""

    id: str
    lower: float
    upper: float
    at: Point | None
    """The best point that was found."""
    status: str
    """`enclosed` if the ends are within the tolerance, and else `unknown`, `undefined` or `vacuous`."""
    reason: str | None
    text: str = field(repr=False)
    """The claim whose margin this is about."""

    @classmethod
    def _of(cls, claim: Claim, found: _native._Margin) -> Bound:
        at = _point(claim, found["at"])
        return cls(claim.id, found["lower"], found["upper"], at, found["status"], found["reason"], claim.text)

    def __iter__(self) -> Iterator[float]:
        return iter((self.lower, self.upper))

    def _repr_html_(self) -> str:
        return _display.bound(self)


@dataclass(frozen=True)
class Evaluation:
    """A claim at one point. `None` stands for what is undefined or too close to call."""

    assumed: bool | None
    shown: bool | None
    margin: Enclosure | None
    """The greater side of the inequality less the other."""
    values: dict[str, Enclosure | bool | None]
    """The value of each `let`."""

    @classmethod
    def _of(cls, found: _native._Evaluation) -> Evaluation:
        values = {name: _enclosure(ends) for name, ends in found["values"]} | dict(found["conditions"])
        return cls(found["assumed"], found["shown"], _enclosure(found["margin"]), values)


class Square(NamedTuple):
    """`index` is its place in the list, and `x`, `y` its lower left corner."""

    index: int  # type: ignore[assignment]
    side: Fraction
    x: Fraction
    y: Fraction


@dataclass(frozen=True)
class Packing:
    """Squares in a disk around the origin. It is true only if all are packed."""

    packed: bool
    radius: Fraction
    squares: list[Square]
    unpacked: list[int]
    """The places in the list of the squares that were left out."""
    svg: str = field(repr=False)

    @classmethod
    def _of(cls, found: _native._Packing) -> Packing:
        entries = list(enumerate(found["squares"]))
        squares = [
            Square(index, exact(side), *map(exact, corner)) for index, (side, corner) in entries if corner
        ]
        unpacked = [index for index, (_, corner) in entries if not corner]
        return cls(not unpacked, exact(found["radius"]), squares, unpacked, found["svg"])

    def __bool__(self) -> bool:
        return self.packed

    def _repr_svg_(self) -> str:
        return self.svg
