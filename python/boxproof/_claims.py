"""Claims and certificates."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping
from os import PathLike
from typing import Any, Union

from . import _float_mode, _native
from ._errors import Error
from ._statement import Statement, is_sympy

Path = str | PathLike[str]


class Claim:
    """A statement to prove. `claim`, `parse` and `load` make them."""

    __module__ = "boxproof"

    def __init__(self, handle: _native.Claim, keys: Mapping[str, Hashable] | None = None) -> None:
        self._handle = handle
        # What the caller knows each variable by, where that is not its name.
        self._keys = dict(keys or {})

    @property
    def id(self) -> str:
        """The name after `claim`."""
        return self._handle.id()

    @property
    def text(self) -> str:
        """The claim with the definitions that it uses, as a file that `boxproof verify` reads."""
        return self._handle.text()

    @property
    def digest(self) -> str:
        """A hash of what the claim says. Names and layout leave it alone."""
        return self._handle.digest()

    @property
    def variables(self) -> tuple[Any, ...]:
        """In their order, as the names or symbols that they were given by."""
        return tuple(self._keys.get(name, name) for name in self._handle.variables())

    def __repr__(self) -> str:
        return f"<boxproof.Claim {self.id!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        is_smtlib = self._handle.file().lower().endswith(".smt2")
        return _restored, (f"{self.id}.smt2" if is_smtlib else "claim", self.text, self._keys)


def _restored(name: str, text: str, keys: Mapping[str, Hashable]) -> Claim:
    return Claim(_native.parse(name, text)[0], keys)


Target = Union[Path, Claim, Iterable["Target"]]  # noqa: UP007


class Certificate:
    """Proofs that `check` replays. `str` gives the text of its file, and the constructor reads that."""

    __module__ = "boxproof"

    def __init__(self, text: str | _native.Certificate) -> None:
        self._handle = _native.Certificate(text) if isinstance(text, str) else text

    @classmethod
    def load(cls, path: Path) -> Certificate:
        """Reads a file, or all certificates in a folder as one."""
        return cls(_native.Certificate.open(path))

    def save(self, path: Path) -> None:
        """Writes the file whole, or leaves it as it was."""
        self._handle.save(path)

    def __str__(self) -> str:
        return self._handle.text()

    def __reduce__(self) -> tuple[Any, ...]:
        return Certificate, (str(self),)


def conditions(assume: object) -> list[object]:
    """One condition or several."""
    is_one = isinstance(assume, str) or is_sympy(assume) or not isinstance(assume, Iterable)
    return [] if assume is None else [assume] if is_one else list(assume)  # type: ignore[call-overload]


def stated(
    statement: Statement,
    identifier: str,
    show: str,
    assume: list[object],
    unknowns: Collection[Hashable] = (),
    unique: bool = False,
) -> Claim:
    """Everything goes through lemma text, so that one front end is trusted."""
    (read,) = parse(statement.text(identifier, show, assume, unknowns, unique), "claim")
    return Claim(read._handle, {statement.names.of[key]: key for key in statement.keys()})  # noqa: SIM118


@_float_mode.standard
def claim(
    show: object, ranges: Mapping[Any, Any] | None = None, *, assume: object = (), id: str = "claim"
) -> Claim:
    """The claim that `show` holds at every point of the ranges at which the assumptions do.

    A range is a pair, which includes its finite ends, or a `sympy.Interval`.
    A symbol without one is any real number.
    """
    assumptions = conditions(assume)
    statement = Statement(ranges, [show, *assumptions])
    return stated(statement, id, statement.formula(show), assumptions)


@_float_mode.standard
def existence(
    show: object,
    unknowns: Mapping[Any, Any],
    ranges: Mapping[Any, Any] | None,
    assume: object,
    unique: bool,
    identifier: str,
) -> Claim:
    """The claim of `boxproof.exists`."""
    if not (isinstance(unknowns, Mapping) and unknowns and isinstance(ranges, Mapping | None)):
        raise Error("give at least one unknown, and all ranges in mappings such as {x: (0, 1)}")
    if shared := [key for key in unknowns if key in (ranges or {})]:
        raise Error(f"{shared[0]} is both an unknown and a parameter")
    assumptions = conditions(assume)
    statement = Statement({**(ranges or {}), **unknowns}, [show, *assumptions])
    return stated(statement, identifier, statement.formula(show), assumptions, unknowns, unique)


def parse(text: str, name: str = "text") -> list[Claim]:
    """The claims of a text in the lemma language or, if `name` ends in `.smt2`, in SMT-LIB."""
    if not isinstance(text, str):
        raise Error(f"parse takes text, and got {type(text).__name__}")
    # A lone surrogate is no text that the reader could be handed.
    return [Claim(handle) for handle in _native.parse(name, text.encode(errors="replace").decode())]


def load(*targets: Target) -> list[Claim]:
    """The claims of some targets: built-in names such as "17" or "all", paths, claims, and lists of those.

    Those of names and paths come first. With no target, it is the 28 claims of the paper's two suites.
    """
    names: list[Path] = []
    claims: list[Claim] = []
    pending = list(reversed(targets))
    while pending:
        target = pending.pop()
        if isinstance(target, Claim):
            claims.append(target)
        elif isinstance(target, str | PathLike):
            names.append(target)
        elif isinstance(target, Iterable) and not isinstance(target, bytes | Mapping):
            pending.extend(reversed(list(target)))
        else:
            raise Error(f"{target!r} is no target: use a name such as '17', a path, or a claim")
    return [Claim(handle) for handle in (_native.load(names) if names or not targets else [])] + claims
