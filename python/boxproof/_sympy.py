"""SymPy expressions as lemma text. What has no exact counterpart there is an error."""

from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import sympy
from sympy.codegen import cfunctions
from sympy.concrete.expr_with_intlimits import ExprWithIntLimits
from sympy.functions.elementary.piecewise import ExprCondPair

from . import _numbers, _spelling
from ._errors import Error

MAX_TERMS = 10_000
MAX_ORDER = 16


class Level(IntEnum):
    """How tightly a text holds together."""

    LOOSE = 0
    COMPARISON = 1
    SUM = 2
    PRODUCT = 3
    POWER = 4
    ATOM = 5


class Text(NamedTuple):
    text: str
    level: Level

    def at(self, level: Level) -> str:
        return self.text if self.level >= level else f"({self.text})"


_SAME = "exp log sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh floor"
_FUNCTIONS = {getattr(sympy, name): name for name in _SAME.split()}
_FUNCTIONS |= {sympy.ceiling: "ceil", sympy.Abs: "abs", sympy.Min: "min", sympy.Max: "max"}
_FUNCTIONS |= {sympy.erf: "erf", sympy.erfc: "erfc", sympy.gamma: "gamma", sympy.loggamma: "lgamma"}
_FUNCTIONS |= {cfunctions.expm1: "expm1", cfunctions.log1p: "log1p", cfunctions.hypot: "hypot"}
_RELATIONS = {sympy.Lt: "<", sympy.Le: "<=", sympy.Eq: "=", sympy.Ne: "!=", sympy.Ge: ">=", sympy.Gt: ">"}
# Each argument is put in as an atom.
_FORMULAS = {
    sympy.sec: "1/cos({0})",
    sympy.csc: "1/sin({0})",
    sympy.cot: "cos({0})/sin({0})",
    sympy.sech: "1/cosh({0})",
    sympy.csch: "1/sinh({0})",
    sympy.coth: "1/tanh({0})",
    sympy.sinc: "if {0} = 0 then 1 else sin({0})/{0}",
    sympy.sign: "if {0} > 0 then 1 else if {0} < 0 then -1 else 0",
    sympy.Heaviside: "if {0} > 0 then 1 else if {0} < 0 then 0 else {1}",
    sympy.erf2: "erf({1}) - erf({0})",
    sympy.beta: "gamma({0})*gamma({1})/gamma({0} + {1})",
    sympy.frac: "{0} - floor({0})",
    sympy.Mod: "{0} - {1}*floor({0}/{1})",
    sympy.UnevaluatedExpr: "{0}",
    # SymPy brings these in for a symbol that it does not know to be real.
    sympy.re: "{0}",
    sympy.conjugate: "{0}",
    sympy.im: "0*{0}",
    sympy.Not: "not {0}",
    sympy.Implies: "{0} implies {1}",
    sympy.ITE: "({0} and {1}) or (not {0} and {2})",
}
_CONSTANTS = {
    sympy.pi: Text("pi", Level.ATOM),
    sympy.E: Text("exp(1)", Level.ATOM),
    sympy.EulerGamma: Text("euler_gamma", Level.ATOM),
    sympy.GoldenRatio: Text("(1 + sqrt(5))/2", Level.PRODUCT),
    sympy.true: Text("0 < 1", Level.COMPARISON),
    sympy.false: Text("1 < 0", Level.COMPARISON),
}
# What a symbol's assumptions say. A stronger one stands before those that it implies.
_ASSUMPTIONS = {
    "zero": "{0} = 0",
    "positive": "{0} > 0",
    "negative": "{0} < 0",
    "nonnegative": "{0} >= 0",
    "nonpositive": "{0} <= 0",
    "nonzero": "{0} != 0",
    "even": "floor({0}/2) = {0}/2",
    "odd": "floor({0}/2) = ({0} - 1)/2",
    "integer": "floor({0}) = {0}",
    "noninteger": "floor({0}) != {0}",
}


def assumptions(symbol: Any, name: str) -> list[str]:
    """The conditions that a symbol was declared with."""
    try:
        return [condition.format(name) for condition in _conditions(frozenset(symbol.assumptions0.items()))]
    except Error as error:
        raise Error(f"the symbol {symbol} {error}") from None


def _consequences(facts: dict[str, bool]) -> dict[str, bool]:
    return dict(sympy.Symbol("x", **{"real": True, **facts}).assumptions0)


@cache
def _conditions(declared: frozenset[tuple[str, bool]]) -> list[str]:
    if declared & {("real", False), ("finite", False), ("commutative", False)}:
        raise Error("is not real")
    if ("complex", True) in declared and ("real", True) not in declared:
        raise Error("is complex, and a claim is about real numbers; declare it with real=True")
    try:
        known = _consequences(dict(declared))
    except ValueError:
        raise Error("is not real") from None
    stated: dict[str, bool] = {}
    for truth in (True, False):
        for word in _ASSUMPTIONS:
            if known.get(word) is truth and word not in _consequences(stated):
                stated[word] = truth
    if rest := sorted(declared - _consequences(stated).items(), key=lambda fact: (not fact[1], fact[0])):
        raise Error("has the assumption {}={}, which a claim cannot state".format(*rest[0]))
    return [("" if truth else "not ") + _ASSUMPTIONS[word] for word, truth in stated.items()]


class Translator:
    """Writes expressions whose free symbols all have a name."""

    def __init__(
        self, names: _spelling.Names, spell: Callable[[Any], str], indices: Mapping[Any, Any] | None = None
    ) -> None:
        self.names = names
        self.spell = spell
        # The value of each index, inside a sum that is written out.
        self.indices = indices or {}
        # By the identity of each part, which the entry keeps alive.
        self.written: dict[int, tuple[Any, Text]] = {}

    def translate(self, whole: Any) -> Text:
        """Writes the inner parts first, so that a deep expression needs no deep recursion."""
        pending = [(whole, False)]
        while pending:
            part, has_its_arguments = pending.pop()
            if has_its_arguments:
                self.text(part)
            elif isinstance(part, ExprCondPair):
                pending.extend((argument, False) for argument in part.args)
            elif type(part) in _COMPOUNDS and id(part) not in self.written:
                pending.append((part, True))
                pending.extend((argument, False) for argument in part.args)
        return self.text(whole)

    def text(self, part: Any) -> Text:
        if id(part) not in self.written:
            self.written[id(part)] = part, self.write(part)
        return self.written[id(part)][1]

    def write(self, part: Any) -> Text:
        kind = type(part)
        if isinstance(part, sympy.Symbol):
            is_index = part in self.indices
            return self.number(self.indices[part]) if is_index else Text(self.names.of[part], Level.ATOM)
        if isinstance(part, sympy.Rational | sympy.Float):
            return self.number(part)
        if isinstance(part, sympy.MatrixBase) and part.shape == (1, 1):
            return self.translate(part[0, 0])
        if not part.args and part in _CONSTANTS:
            return _CONSTANTS[part]
        if kind in _FUNCTIONS and not (kind is sympy.log and len(part.args) > 1):
            return Text(f"{_FUNCTIONS[kind]}({self.joined(', ', part.args, Level.LOOSE)})", Level.ATOM)
        if kind in _RELATIONS:
            return self.relation(part)
        if kind in _FORMULAS:
            return Text(_FORMULAS[kind].format(*(self.at(a, Level.ATOM) for a in part.args)), Level.LOOSE)
        if kind in (sympy.And, sympy.Or):
            return Text(self.joined(f" {kind.__name__.lower()} ", part.args, Level.COMPARISON), Level.LOOSE)
        if kind in _METHODS:
            return _METHODS[kind](self, part)
        raise _no_counterpart(part)

    def at(self, part: Any, level: Level) -> str:
        return self.text(part).at(level)

    def joined(self, between: str, parts: Iterable[Any], level: Level) -> str:
        return between.join(self.at(part, level) for part in parts)

    def number(self, part: Any) -> Text:
        # SymPy turns a Python float into a Float of 53 bits, and nothing tells that from others of its size.
        is_float = part.is_Float and part._prec == 53 and sympy.Float(float(part))._mpf_ == part._mpf_
        text = self.spell(float(part) if is_float else part)
        return Text(text, Level.PRODUCT if text[0] == "-" or "/" in text else Level.ATOM)

    def count(self, part: Any) -> Text:
        """A factorial or a binomial coefficient, which SymPy works out once the indices are known."""
        value = part.subs(self.indices)
        if isinstance(value, sympy.factorial):
            return Text(f"gamma({self.at(part.args[0], Level.SUM)} + 1)", Level.ATOM)
        if not value.is_Rational:
            raise _no_counterpart(value if type(value) is type(part) else part)
        return self.number(value)

    def relation(self, part: Any) -> Text:
        infinite = {sympy.oo: "1", -sympy.oo: "-1"}
        if infinite.keys() & part.args:
            # Every real number compares with an infinity as 0 does with 1, and the product stays undefined.
            sides = [infinite.get(side) or f"0*{self.at(side, Level.ATOM)}" for side in part.args]
        else:
            sides = [self.at(side, Level.SUM) for side in part.args]
        return Text(f" {_RELATIONS[type(part)]} ".join(sides), Level.COMPARISON)

    def add(self, part: Any) -> Text:
        # The constant reads best at the end.
        first, *rest = (self.at(term, Level.PRODUCT) for term in sorted(part.args, key=lambda a: a.is_Number))
        return Text(first + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in rest), Level.SUM)

    def mul(self, part: Any) -> Text:
        sign, above, below = "", [], []
        for factor in part.args:
            if factor.is_Number and factor.is_negative and not sign:
                sign, factor = "-", -factor
            if factor.is_Rational:
                above += [self.at(sympy.Integer(factor.p), Level.POWER)] if factor.p != 1 else []
                below += [_numbers.text(factor.q)] if factor.q != 1 else []
            elif factor.is_Pow and factor.exp.is_Rational and factor.exp.is_negative:
                below.append(self.power_of(factor.base, -factor.exp).at(Level.POWER))
            else:
                above.append(self.at(factor, Level.POWER))
        return Text(sign + "/".join(["*".join(above) or "1", *below]), Level.PRODUCT)

    def power(self, part: Any) -> Text:
        if part.exp.is_Rational and part.exp.is_negative:
            return Text(f"1/{self.power_of(part.base, -part.exp).at(Level.POWER)}", Level.PRODUCT)
        return self.power_of(part.base, part.exp)

    def power_of(self, base: Any, exponent: Any) -> Text:
        if exponent.is_Symbol:
            exponent = self.indices.get(exponent, exponent)
        if exponent is sympy.S.One:
            return self.text(base)
        if exponent is sympy.S.Half:
            return Text(f"sqrt({self.at(base, Level.LOOSE)})", Level.ATOM)
        return Text(f"{self.at(base, Level.ATOM)}^{self.at(exponent, Level.ATOM)}", Level.POWER)

    def logarithm(self, part: Any) -> Text:
        return Text("log({})/log({})".format(*(self.at(a, Level.LOOSE) for a in part.args)), Level.PRODUCT)

    def piecewise(self, part: Any) -> Text:
        # Where no piece applies, it has no value.
        text = "0/0"
        for value, condition in reversed(part.args):
            value = "0/0" if value is sympy.nan else self.at(value, Level.SUM)
            is_last = condition is sympy.true
            text = value if is_last else f"if {self.at(condition, Level.LOOSE)} then {value} else {text}"
        return Text(text, Level.LOOSE)

    def equivalent(self, part: Any) -> Text:
        pairs = pairwise(self.at(a, Level.ATOM) for a in part.args)
        return Text(" and ".join(f"({a} implies {b}) and ({b} implies {a})" for a, b in pairs), Level.LOOSE)

    def xor(self, part: Any) -> Text:
        count = " + ".join(f"(if {self.at(a, Level.LOOSE)} then 1 else 0)" for a in part.args)
        return Text(" or ".join(f"{count} = {odd}" for odd in range(1, len(part.args) + 1, 2)), Level.LOOSE)

    def contains(self, part: Any) -> Text:
        return self.membership(*part.args)

    def membership(self, element: Any, within: Any) -> Text:
        """SymPy's own `as_relational` decides what it can, and so forgets where the element is undefined."""
        if isinstance(within, sympy.Interval):
            above = (sympy.Gt if within.left_open else sympy.Ge)(element, within.start, evaluate=False)
            below = (sympy.Lt if within.right_open else sympy.Le)(element, within.end, evaluate=False)
            return Text(self.joined(" and ", [above, below], Level.COMPARISON), Level.LOOSE)
        if isinstance(within, sympy.FiniteSet):
            cases = [self.text(sympy.Eq(element, member, evaluate=False)) for member in within.args]
        elif isinstance(within, sympy.Union):
            cases = [self.membership(element, subset) for subset in within.args]
        else:
            raise _no_counterpart(within)
        return Text(" or ".join(case.at(Level.COMPARISON) for case in cases), Level.LOOSE)

    def derivative(self, part: Any) -> Text:
        text = self.text(part.expr)
        for variable, count in part.variable_count:
            order = count.subs(self.indices)
            is_variable = isinstance(variable, sympy.Symbol) and variable not in self.indices
            if not (is_variable and order.is_Integer and 0 <= order <= MAX_ORDER):
                raise Error(f"{part} must be by symbols, and of a constant order of at most {MAX_ORDER}")
            for _ in range(int(order)):
                if variable in self.names.of:
                    text = Text(f"diff({text.text}, {self.names.of[variable]})", Level.ATOM)
                else:
                    # It is 0, and stays undefined where the term is.
                    text = Text(f"0*{text.at(Level.POWER)}", Level.PRODUCT)
        return text

    def polygamma(self, part: Any) -> Text:
        """SymPy writes digamma(x) as polygamma(0, x), and its derivatives with higher orders."""
        order, argument = part.args
        if order == 0:
            return Text(f"digamma({self.at(argument, Level.LOOSE)})", Level.ATOM)
        if not (order.is_Integer and 0 < order <= MAX_ORDER and argument in self.names.of):
            raise _no_counterpart(part)
        return self.derivative(sympy.Derivative(sympy.polygamma(0, argument), (argument, order)))

    def series(self, part: Any) -> Text:
        """A sum or product. One whose terms need the value of the index, as factorials do, is written out."""
        kind = type(part)
        is_sum = kind is sympy.Sum
        *inner, (index, *ends) = part.limits
        first, last = (end.subs(self.indices) for end in ends)
        if not (first.is_Integer and last.is_Integer and last - first >= -1):
            raise Error(f"{part} needs constant whole limits, in rising order")
        term = kind(part.function, *inner) if inner else part.function
        if term.has(sympy.Sum, sympy.Product, sympy.Derivative, sympy.factorial, sympy.binomial):
            if last - first >= MAX_TERMS:
                raise Error(f"{part} must be written out, and has more than the limit of {MAX_TERMS:,} terms")
            # SymPy's `subs` would simplify each term, and so drop a part that is undefined.
            cases = ({**self.indices, index: sympy.Integer(at)} for at in range(int(first), int(last) + 1))
            terms = [Translator(self.names, self.spell, case).translate(term) for case in cases]
            if is_sum:
                return Text(" + ".join(term.at(Level.PRODUCT) for term in terms) or "0", Level.SUM)
            return Text("*".join(term.at(Level.POWER) for term in terms) or "1", Level.PRODUCT)
        name, text = self.binding(index, term)
        return Text(f"{'sum' if is_sum else 'prod'}({name} = {first} to {last}, {text})", Level.ATOM)

    def integral(self, part: Any) -> Text:
        *inner, (variable, *ends) = part.limits
        if len(ends) != 2 or not isinstance(variable, sympy.Symbol):
            raise Error(f"{part} needs a symbol and both of its limits")
        infinite = {sympy.oo: "inf", -sympy.oo: "-inf"}
        first, last = (infinite.get(end) or self.translate(end).at(Level.SUM) for end in ends)
        name, text = self.binding(variable, sympy.Integral(part.function, *inner) if inner else part.function)
        return Text(f"integral({name} = {first} to {last}, {text})", Level.ATOM)

    def binding(self, symbol: Any, term: Any) -> tuple[str, str]:
        """A name for a bound symbol, and the term with it. The symbol may be free or bound outside too."""
        names = _spelling.Names(self.names.taken)
        names.of = {**self.names.of, object(): self.names.of.get(symbol, "")}
        name = names.declare(symbol, symbol.name)
        outer = {index: value for index, value in self.indices.items() if index != symbol}
        return name, Translator(names, self.spell, outer).translate(term).text


_METHODS = {
    sympy.Add: Translator.add,
    sympy.Mul: Translator.mul,
    sympy.Pow: Translator.power,
    sympy.log: Translator.logarithm,
    sympy.Piecewise: Translator.piecewise,
    sympy.Equivalent: Translator.equivalent,
    sympy.Xor: Translator.xor,
    sympy.Contains: Translator.contains,
    sympy.Derivative: Translator.derivative,
    sympy.polygamma: Translator.polygamma,
    sympy.factorial: Translator.count,
    sympy.binomial: Translator.count,
    sympy.Sum: Translator.series,
    sympy.Product: Translator.series,
    sympy.Integral: Translator.integral,
}
# The kinds that bind no symbol, so that an argument means the same by itself.
_COMPOUNDS = {*_FUNCTIONS, *_RELATIONS, *_FORMULAS, sympy.And, sympy.Or, *_METHODS} - {
    sympy.Sum,
    sympy.Product,
    sympy.Integral,
}


def words(parts: Iterable[Any]) -> set[str]:
    """The names of the special functions that these expressions need, and that so no variable can have."""
    others = {sympy.polygamma: "digamma", type(sympy.EulerGamma): "euler_gamma", sympy.erf2: "erf"}
    names = _FUNCTIONS | others | dict.fromkeys((sympy.beta, sympy.factorial), "gamma")
    seen: dict[int, Any] = {}
    pending = list(parts)
    while pending:
        part = pending.pop()
        if id(part) not in seen:
            seen[id(part)] = part
            pending.extend(part.args)
    # SymPy works out the factorials of a sum's index, and no symbol is left in those.
    indices = {
        symbol for part in seen.values() if isinstance(part, ExprWithIntLimits) for symbol in part.variables
    }
    needed = (p for p in seen.values() if not (isinstance(p, sympy.factorial) and p.free_symbols <= indices))
    return {names[type(part)] for part in needed if type(part) in names}


def _no_counterpart(part: Any) -> Error:
    return Error(f"{part} ({type(part).__name__}) has no counterpart in the lemma language")
