"""The cap on an hour's import, which is the lowest of those of the demand charges' windows that it lies in.

Caps are arrays of windows by months. A set of windows is a number with a bit for each, the first's being the lowest.
"""

import numpy as np

from engine.arrays import Array
from engine.hourly.compiling import compiled, inlined


@inlined
def list_lowest_caps(lowest_kw: Array, caps_kw: Array, month: int) -> None:
    """Fills in one month's, for each set of windows."""
    for windows in range(len(lowest_kw)):
        lowest_kw[windows] = np.inf
        for window in range(len(caps_kw)):
            if windows >> window & 1:
                lowest_kw[windows] = min(lowest_kw[windows], caps_kw[window, month])


@compiled
def lowest_caps_by_month(caps_kw: Array) -> Array:
    """A row for each month, and a column for each set of windows."""
    lowest_kw = np.empty((12, 2 ** len(caps_kw)))
    for month in range(12):
        list_lowest_caps(lowest_kw[month], caps_kw, month)
    return lowest_kw


@inlined
def raise_caps(caps_kw: Array, windows: int, month: int, imported_kw: float) -> None:
    """A peak is billed once, so there is no gain in holding the rest of the month below it."""
    for window in range(len(caps_kw)):
        if windows >> window & 1:
            caps_kw[window, month] = max(caps_kw[window, month], imported_kw)
