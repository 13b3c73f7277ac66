"""The types of numbers that the engine passes around, safe division, and reading off between known points."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
# One design's figure, or an array with a figure for each of many designs or draws.
Amount: TypeAlias = Any
NEXT_TO_NOTHING = 1e-30


def weights_between(known: Array | list[int], wanted: Array) -> Array:
    """For reading off in straight lines: a row for each known point, with its weight at each wanted one."""
    return np.array([np.interp(wanted, known, is_this) for is_this in np.eye(len(known))])


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> Array:
    """top / bottom, and `otherwise` where there is nothing to divide by."""
    if isinstance(bottom, float) and bottom > NEXT_TO_NOTHING:
        return top / np.float64(bottom)
    is_usable = np.greater(bottom, NEXT_TO_NOTHING)
    if np.count_nonzero(is_usable) == is_usable.size:
        return np.divide(top, bottom)
    return np.where(is_usable, np.divide(top, np.where(is_usable, bottom, 1.0)), otherwise)
