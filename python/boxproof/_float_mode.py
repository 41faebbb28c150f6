"""Each call runs in the standard floating-point mode, whatever another library has set."""

import functools
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from . import _native

P = ParamSpec("P")
T = TypeVar("T")


def standard(function: Callable[P, T]) -> Callable[P, T]:
    """For a function that reads or computes floats. The caller's mode is restored when it ends."""

    @functools.wraps(function)
    def call(*arguments: P.args, **options: P.kwargs) -> T:
        return _native.in_standard_float_mode(lambda: function(*arguments, **options))

    return call
