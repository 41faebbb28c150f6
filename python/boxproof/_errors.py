"""What the package raises and warns of."""

import sys
import warnings
from types import FrameType


class Error(ValueError):
    """Bad input. The message names the part and the cause."""

    __module__ = "boxproof"


class ProofWarning(UserWarning):
    """A result that may not mean what it seems to, such as the proof of a vacuous claim."""

    __module__ = "boxproof"


def warn(message: str) -> None:
    """A `ProofWarning` at the caller's own line, however deep inside the package it arises."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, ProofWarning, stacklevel=level)
