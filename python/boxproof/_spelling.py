"""Names and pieces of text, as the lemma language spells them."""

import re
from collections.abc import Hashable, Iterable

from ._errors import Error

_CLAUSES = "use def claim for let assume show have exists"
# A variable with one of these names would hide something that a translated formula may need.
_TAKEN = frozenset(
    f"{_CLAUSES} in if then else and or not implies to inf e pi sum prod all any diff "
    "min max abs sqrt cbrt exp log sin cos tan "
    "asin acos atan atan2 sinh cosh tanh asinh acosh atanh floor ceil".split()
)
_LETTER = "A-Za-z_α-ορ-ωΑ-ΟΡ-Ω"
_NAME = re.compile(rf"[{_LETTER}][{_LETTER}0-9']*")
_FOREIGN = re.compile(rf"[{{}}#\";]|(?<![^\W\d])(?:{_CLAUSES.replace(' ', '|')})\b")


def fragment(text: str) -> str:
    """A formula that the caller wrote as text. It must not reach outside its own clause."""
    if found := _FOREIGN.search(text):
        raise Error(f"{found[0]!r} cannot stand in the formula {text!r}; boxproof.parse reads whole claims")
    return " ".join(text.split())


def mentions(text: str, name: str) -> bool:
    """Whether the name stands in a formula, and not just as a part of a longer one."""
    return bool(name) and re.search(rf"(?<![\w']){re.escape(name)}(?![A-Za-z0-9_'])", text) is not None


class Names:
    """A name of its own in the lemma language for each variable."""

    def __init__(self, also_taken: Iterable[str] = ()) -> None:
        self.taken = _TAKEN.union(also_taken)
        self.of: dict[Hashable, str] = {}

    def declare(self, key: Hashable, wish: str) -> str:
        """Takes the wish if that is a free name, and else one like it."""
        stem = wish if _NAME.fullmatch(wish) else re.sub(r"[^A-Za-z0-9]+", "_", wish).strip("_")[:40]
        stem = stem if _NAME.fullmatch(stem) else f"v{stem}"
        name, count = stem, 1
        while name in self.taken or name in self.of.values():
            count += 1
            name = f"{stem}_{count}"
        self.of[key] = name
        return name

    def declare_as_written(self, key: str, beside_sympy: bool) -> None:
        """For a variable that text names, and that so cannot be renamed."""
        if not re.fullmatch(r"[^\W\d][\w']*", key):
            raise Error(f"{key!r} is no name of the lemma language; a SymPy Symbol can have any name")
        if key == "inf" or (beside_sympy and key in self.taken and key != "e"):
            raise Error(f"a variable named {key!r} would hide the built-in; a SymPy Symbol can have any name")
        self.of[key] = key
