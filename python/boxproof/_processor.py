"""Whether this processor can run the native module. Importing this file raises if it cannot.

It has to be asked here: all of that module is compiled for AVX2 and FMA, its start-up too.
"""

import ctypes
import platform
import sys
from pathlib import Path

# For each extension, the leaf, register and bit that glibc has it at.
_NEEDED = {"avx2": (1, 1, 5), "fma": (0, 2, 12), "bmi2": (1, 1, 8)}


def _from_glibc() -> set[str]:
    read = ctypes.CDLL(None)["__x86_get_cpuid_feature_leaf"]
    # Four registers as the processor reports them, and then four with what is usable.
    read.restype = ctypes.POINTER(ctypes.c_uint32 * 8)
    return {name for name, (leaf, register, bit) in _NEEDED.items() if read(leaf)[0][4 + register] >> bit & 1}


def _from_linux() -> set[str]:
    return set(Path("/proc/cpuinfo").read_text().split())


def _from_macos() -> set[str]:
    ask = ctypes.CDLL(None)["sysctlbyname"]

    def has(key: bytes) -> bool:
        value, size = ctypes.c_int(0), ctypes.c_size_t(4)
        return bool(
            ask(b"hw.optional." + key, ctypes.byref(value), ctypes.byref(size), None, 0) == 0 and value
        )

    return {name for name, key in zip(_NEEDED, (b"avx2_0", b"fma", b"bmi2"), strict=True) if has(key)}


def missing() -> list[str]:
    """The extensions that the processor is known to lack."""
    if platform.machine().lower() not in ("x86_64", "amd64"):
        return []
    for source in (_from_macos,) if sys.platform == "darwin" else (_from_glibc, _from_linux):
        try:
            present = source()
        except (AttributeError, OSError, TypeError):
            continue
        return [name.upper() for name in _NEEDED if name not in present]
    return []


if _lacking := missing():
    _message = (
        f"boxproof needs a processor with AVX2 and FMA, and this one lacks {' and '.join(_lacking)}. "
        "Intel's have them since 2013 and AMD's since 2015. "
        "In a virtual machine, pass the host's processor through."
    )
    # The command imports the package before any code of its own can run.
    if sys.argv and Path(sys.argv[0]).name == "boxproof":
        print(f"error: {_message}", file=sys.stderr)
        sys.exit(2)
    raise ImportError(_message)
