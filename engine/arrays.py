"""The types of numbers that the engine passes around, and the arithmetic on them that many parts share."""

from decimal import ROUND_CEILING, Context
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
# One design's figure, or an array with a figure for each of many designs or draws.
Amount: TypeAlias = Any
NEXT_TO_NOTHING = 1e-30
GOLDEN = (5**0.5 - 1) / 2


def weights_between(known: Array | list[int], wanted: Array) -> Array:
    """For reading off in straight lines: a row for each known point, with its weight at each wanted one."""
    return np.array([np.interp(wanted, known, is_this) for is_this in np.eye(len(known))])


def scattered(count: int) -> Array:
    """Shares between 0 and 1 that are evenly spread, and in no step with a day or a week: multiples of `GOLDEN`."""
    return GOLDEN * np.arange(1, count + 1) % 1


def rounded_up(amount: float, figures: int = 3) -> float:
    """So that a size or a price to be adopted is tidy and still enough. What lies beyond the tenth figure is noise."""
    return float(Context(prec=figures, rounding=ROUND_CEILING).create_decimal(f"{amount:.10g}"))


def rounded_down(amount: float) -> float:
    return -rounded_up(-amount)


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> Array:
    """top / bottom, and `otherwise` where there is nothing to divide by."""
    if isinstance(bottom, float):
        return top / np.float64(bottom) if bottom > NEXT_TO_NOTHING else np.full(np.shape(top), otherwise, float)
    is_usable = np.greater(bottom, NEXT_TO_NOTHING)
    if np.count_nonzero(is_usable) == is_usable.size:
        return np.divide(top, bottom)
    return np.where(is_usable, np.divide(top, np.where(is_usable, bottom, 1.0)), otherwise)
