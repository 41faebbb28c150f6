"""The caller's numbers as exact text. Only a Python float stands for the decimal that it prints as."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._errors import Error

# A decimal of up to 15 digits comes back from a float as it was typed. A longer one was probably computed.
LONG_DIGITS = 16
# Beyond this power of two, a number has more digits than a claim may.
MAX_EXPONENT = 40_000


def scalar(value: Any) -> Any:
    """The one entry of a 1×1 matrix or of an array. Any other value stays as it is."""
    shape = getattr(value, "shape", None)
    if isinstance(shape, tuple) and all(size == 1 for size in shape) and hasattr(value, "__getitem__"):
        return value[(0,) * len(shape)]
    return value


def text(value: Any) -> str:
    """A decimal or a fraction."""
    if isinstance(value, bool):
        raise Error(f"{value} is no number")
    if isinstance(value, float) and math.isfinite(value):
        return repr(float(value))
    if isinstance(value, Decimal) and value.is_finite():
        return str(value)
    exact = fraction(value)
    # Decimal has no limit on the digits that it writes, as int has.
    top, bottom = (f"{Decimal(part):f}" for part in (exact.numerator, exact.denominator))
    return top if bottom == "1" else f"{top}/{bottom}"


def fraction(value: Any) -> Fraction:
    """The very value, and never what the number displays."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    try:
        top, bottom = _binary_ratio(value) if hasattr(value, "_mpf_") else value.as_integer_ratio()
    except Error:
        raise
    except (AttributeError, ValueError, OverflowError):
        raise Error(f"{value!r} is no finite real number") from None
    return Fraction(int(top), int(bottom))


def _binary_ratio(value: Any) -> tuple[int, int]:
    """For the floats of mpmath and SymPy."""
    if callable(value):
        raise Error(f"{value!r} changes with mpmath's precision; use SymPy's constant, or text such as 'pi'")
    is_negative, mantissa, exponent, _ = value._mpf_
    if exponent and not mantissa:
        raise ValueError("it is infinite, or not a number")
    if abs(exponent) > MAX_EXPONENT:
        raise Error(f"{value!r} has too many digits")
    top = -int(mantissa) if is_negative else int(mantissa)
    return top << max(exponent, 0), 1 << max(-exponent, 0)


def is_long_float(value: object) -> bool:
    """Whether it is a float of many digits, whose decimal is not its binary value."""
    if not isinstance(value, float):
        return False
    decimal = Decimal(repr(float(value)))
    digits = "".join(map(str, decimal.as_tuple().digits)).strip("0")
    return len(digits) >= LONG_DIGITS and Fraction(decimal) != Fraction(value)
