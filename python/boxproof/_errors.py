"""What the package raises and warns of."""


class Error(ValueError):
    """Bad input. The message names the part and the cause."""

    __module__ = "boxproof"


class ProofWarning(UserWarning):
    """A result that may not mean what it seems to, such as the proof of a vacuous claim."""

    __module__ = "boxproof"
