"""How the hourly step is compiled."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numba import njit

F = TypeVar("F", bound=Callable[..., Any])
# No input is NaN, a division may become a multiplication, and a product and a sum may be rounded once.
# Infinity stays, since it stands for "no limit".
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"nnan", "nsz", "arcp", "contract"}}
# What a compiled function may take from outside its own file.
_SHARED_SOURCES = [Path(__file__).with_name("quantities.py"), *sorted(Path(__file__).with_name("rules").glob("*.py"))]
_SHARED_CHECKSUM = zlib.crc32(b"".join(source.read_bytes() for source in _SHARED_SOURCES))

# For an index that is never negative, which spares each look-up a test for counting from the end.
unsigned: Any = np.uint32


def inlined(function: F) -> F:
    return njit(forceinline=True, **_OPTIONS)(function)


def compiled(function: F) -> F:
    """numba keeps the code beside the source, or else in the user's cache folder, or in NUMBA_CACHE_DIR if set.

    It notices a change to that one source file only, but names its files after the function. So the name carries a
    checksum of the types and the rules.
    """
    function.__qualname__ += f"_{_SHARED_CHECKSUM:08x}"
    try:
        return njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # none of those can be written to, so each process compiles for itself
        return njit(**_OPTIONS)(function)
