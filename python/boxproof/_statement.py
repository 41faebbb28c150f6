"""A formula with its ranges and assumptions, as the text of a claim."""

import math
import sys
from collections.abc import Collection, Hashable, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

from . import _numbers, _spelling
from ._errors import Error, warn


def is_sympy(value: object) -> bool:
    """It never imports SymPy, which is optional and slow to load."""
    return isinstance(value, getattr(sys.modules.get("sympy"), "Basic", ()))


def _words(parts: Iterable[object]) -> set[str]:
    expressions = [part for part in parts if is_sympy(part)]
    if not expressions:
        return set()
    from ._sympy import words

    return words(expressions)


def _symbols(parts: Iterable[object]) -> list[Any]:
    """The free symbols. SymPy's own walk is recursive, and so fails on a deep expression."""
    found: set[Any] = set()
    seen: set[int] = set()
    pending: list[Any] = [part for part in parts if is_sympy(part)]
    while pending:
        part = pending.pop()
        if id(part) in seen:
            continue
        seen.add(id(part))
        if type(part).free_symbols is sys.modules["sympy"].Basic.free_symbols:
            pending.extend(part.args)
        else:
            found |= part.free_symbols
    return sorted(found, key=lambda symbol: symbol.sort_key() + (str(symbol.assumptions0),))


def _is_family(span: object) -> bool:
    return isinstance(span, range) or (is_sympy(span) and isinstance(span, sys.modules["sympy"].Range))


def _ends(key: object, span: Any) -> tuple[object, object, bool, bool]:
    """The two ends, and whether each is left out."""
    if _is_family(span):
        if span.step != 1:
            raise Error(f"the whole numbers of {key} must have the step 1, and are {span!r}")
        return span.start, span.stop - 1, False, False
    if is_sympy(span) and isinstance(span, sys.modules["sympy"].Interval):
        return span.start, span.end, bool(span.left_open), bool(span.right_open)
    is_list = isinstance(span, tuple | list) or type(span).__name__ == "Tuple"
    if (is_list and len(span) == 2) or getattr(span, "shape", None) == (2,):
        low, high = map(_numbers.scalar, span)
        return low, high, False, False
    raise Error(f"the range of {key} must be a pair or a sympy.Interval with room in it, and is {span!r}")


class Statement:
    """Collects the variables of some formulas, and writes claims about them."""

    def __init__(self, ranges: Mapping[Any, Any] | None, formulas: Iterable[object]) -> None:
        if not isinstance(ranges, Mapping | None):
            raise Error(f"the ranges must be a mapping such as {{x: (0, 1)}}, and are {ranges!r}")
        self.ranges = {key: _ends(key, span) for key, span in (ranges or {}).items()}
        self.families = {key for key, span in (ranges or {}).items() if _is_family(span)}
        parts = [*map(_numbers.scalar, formulas), *(end for ends in self.ranges.values() for end in ends[:2])]
        self.names = _spelling.Names(_words(parts))
        self.long_floats: list[float] = []
        # For each variable, by its key in the ranges or else as a symbol: the symbol, if it has one.
        self.symbols: dict[Hashable, Any] = {}

        free = [symbol for symbol in _symbols(parts) if symbol not in self.ranges]
        for key in self.ranges:
            if isinstance(key, str):
                self._declare_text(key, free, parts)
        for symbol in [key for key in self.ranges if not isinstance(key, str)] + free:
            if not (is_sympy(symbol) and isinstance(symbol, sys.modules["sympy"].Symbol)):
                raise Error(f"{symbol!r} is no variable: use a name or a sympy.Symbol")
            self._warn_of_namesake(symbol)
            self.names.declare(symbol, symbol.name)
            self.symbols[symbol] = symbol
        self._refuse_misreading([part for part in parts if isinstance(part, str)])

    def _declare_text(self, key: str, free: list[Any], parts: list[object]) -> None:
        """A name among the ranges stands for the one symbol that has it."""
        namesakes = [symbol for symbol in free if getattr(symbol, "name", None) == key]
        if len(namesakes) > 1:
            raise Error(f"several symbols have the name {key!r}, so give the ranges by symbol")
        if not namesakes and any(isinstance(part, str) for part in parts):
            is_formula = (is_sympy(part) and not getattr(part, "is_Number", False) for part in parts)
            self.names.declare_as_written(key, any(is_formula))
        else:
            self.names.declare(key, key)
        for symbol in namesakes:
            free.remove(symbol)
            self.names.of[symbol], self.symbols[key] = self.names.of[key], symbol

    def _warn_of_namesake(self, symbol: Any) -> None:
        """It gets the whole line as its range, which is seldom what a caller means."""
        ranged = {getattr(key, "name", None) for key in self.ranges}
        if symbol not in self.ranges and symbol.name in ranged:
            warn(f"two symbols have the name {symbol.name!r}, and only one of them has a range")

    def _refuse_misreading(self, texts: list[str]) -> None:
        """In text, the name of a renamed symbol would mean something else, such as the constant `e`."""
        for key, symbol in self.symbols.items():
            if self.names.of[key] != symbol.name and any(_spelling.mentions(t, symbol.name) for t in texts):
                raise Error(
                    f"in text, {symbol.name!r} would not mean the symbol; write that formula in SymPy"
                )

    def _number(self, value: Any) -> str:
        text = _numbers.text(value)
        if _numbers.is_long_float(value):
            self.long_floats.append(float(value))
        return text

    def _warn_of_long_floats(self) -> None:
        """Such a float is often a program's coefficient, and the program computes with its binary value."""
        if not self.long_floats:
            return
        first, *others = dict.fromkeys(self.long_floats)
        warn(
            f"the float {first!r} is read as that decimal, which is not its binary value"
            + (f", and the same goes for {len(others)} more" if others else "")
            + f"; write Fraction({first!r}) for the binary value, or Fraction('{first!r}') for the decimal"
        )

    def formula(self, value: object) -> str:
        value = _numbers.scalar(value)
        if isinstance(value, str):
            return _spelling.fragment(value)
        if isinstance(value, bool):
            raise Error(f"Python has decided this to be {value}; for `a == b` write sympy.Eq(a, b)")
        if not is_sympy(value):
            return self._number(value)
        from . import _sympy

        try:
            return _sympy.Translator(self.names, self._number).translate(value).text
        except RecursionError:
            raise Error("the expression is nested too deeply") from None

    def keys(self) -> list[Hashable]:
        """The variables, each after those that its range depends on."""
        keys = [*(key for key in self.symbols if key not in self.ranges), *self.ranges]
        by_symbol = {symbol: key for key, symbol in self.symbols.items()}
        needs = {key: [by_symbol[s] for s in _symbols(self.ranges.get(key, ())[:2])] for key in keys}
        if all(keys.index(need) < keys.index(key) for key in keys for need in needs[key]):
            return keys
        try:
            return list(TopologicalSorter(needs).static_order())
        except CycleError as cycle:
            raise Error(f"the ranges of {cycle.args[1]} depend on each other") from None

    def text(
        self,
        identifier: str,
        show: str,
        assume: Iterable[object],
        unknowns: Collection[Hashable] = (),
        unique: bool = False,
    ) -> str:
        """The variables among `unknowns` come after `exists`, and the others after `for`."""
        if (
            not (isinstance(identifier, str) and identifier.strip() and identifier.isprintable())
            or '"' in identifier
        ):
            raise Error(f"{identifier!r} is no id: it must be printable, with no double quote")
        if self.families.intersection(unknowns):
            raise Error("an unknown needs a range of reals; declare its symbol with integer=True")
        declared = {key: f"{self.names.of[key]} {self._range(key)}" for key in self.keys()}
        lines = [f"for {variable}" for key, variable in declared.items() if key not in unknowns]
        demands: list[str] = []
        for key, symbol in self.symbols.items():
            from ._sympy import assumptions

            own = assumptions(symbol, self.names.of[key])
            if key in unknowns:
                demands += own
            else:
                lines += [f"assume {condition}" for condition in own]
        lines += [f"assume {self.formula(condition)}" for condition in assume]
        word = "exists unique" if unique else "exists"
        lines += [f"{word} {variable}" for key, variable in declared.items() if key in unknowns]
        if demands:
            show = " and ".join(f"({condition})" for condition in [*demands, show])
        self._warn_of_long_floats()
        return (
            f'claim "{identifier}" {{\n' + "".join(f"  {line}\n" for line in [*lines, f"show {show}"]) + "}\n"
        )

    def _range(self, key: Hashable) -> str:
        low, high, without_low, without_high = self.ranges.get(key, (None, None, True, True))
        if key in self.families:
            first = "-inf" if low == -math.inf else self.formula(low)
            last = "inf" if high == math.inf else self.formula(high)
            return f"= {first} to {last}"
        if low is None or low in (-math.inf, "-inf"):
            start = "(-inf"
        else:
            start = ("(" if without_low else "[") + self.formula(low)
        if high is None or high in (math.inf, "inf"):
            end = "inf)"
        else:
            end = self.formula(high) + (")" if without_high else "]")
        return f"in {start}, {end}"
