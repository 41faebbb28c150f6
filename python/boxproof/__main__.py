"""The `boxproof` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line of this process, and returns its exit code."""
    # Python's own handler would act only once the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["boxproof", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
