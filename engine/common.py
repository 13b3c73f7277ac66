"""The calendar, array helpers and data folder that every part of the engine uses."""

from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
# One design's figure, or an array with a figure for each of many designs or draws.
Amount: TypeAlias = Any

MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
MONTH_OF_DAY = np.repeat(np.arange(12), MONTH_DAYS)
MONTH_OF_HOUR = np.repeat(MONTH_OF_DAY, 24)
HOURS = 8760
_HOURS_A_MONTH = 24 * MONTH_DAYS
FIRST_HOURS = np.cumsum(_HOURS_A_MONTH) - _HOURS_A_MONTH
MONTH_HOURS = [slice(int(first), int(first + count)) for first, count in zip(FIRST_HOURS, _HOURS_A_MONTH, strict=True)]

_PLAIN = frozenset({float, int, bool, str, type(None)})
_HERE = Path(__file__).resolve().parent
# A wheel carries the fixtures inside the package; a checkout has them beside it.
FIXTURES = _HERE / "fixtures" if (_HERE / "fixtures").is_dir() else _HERE.parent / "fixtures"


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> Array:
    """top / bottom, and `otherwise` where there is nothing to divide by."""
    if isinstance(bottom, float) and bottom > 1e-30 or (usable := np.greater(bottom, 1e-30)).all():
        return np.divide(top, bottom)
    return np.where(usable, np.divide(top, np.where(usable, bottom, 1.0)), otherwise)


def month_sums(hourly: Array) -> Array:
    return np.add.reduceat(hourly, FIRST_HOURS)


def month_means(hourly: Array) -> Array:
    return month_sums(hourly) / _HOURS_A_MONTH


def daily_sums(hourly: Array) -> Array:
    """The sum over each month's mean day."""
    return month_sums(hourly) / MONTH_DAYS


def each_hour(monthly: ArrayLike) -> Array:
    """Twelve values, each repeated for its month's hours."""
    return np.asarray(monthly).repeat(_HOURS_A_MONTH)


def month_list(chosen: Array) -> str:
    """The names of the months where `chosen` is true."""
    return "every month" if chosen.all() else ", ".join(MONTH_NAMES[month] for month in np.flatnonzero(chosen))


def plain(value: Any) -> Any:
    """The same data as JSON types, with NaN (our mark for "undefined") as None."""
    if isinstance(value, dict):
        # Most values are plain already, and a call for each would take a tenth of an evaluation.
        return {key: item if type(item) in _PLAIN and item == item else plain(item) for key, item in value.items()}
    if isinstance(value, float):
        return float(value) if value == value else None
    if isinstance(value, (np.ndarray, np.generic)):
        listed = value.tolist()
        # A sum is NaN if any term is.
        return listed if value.ndim == 1 and (whole := sum(listed)) == whole else plain(listed)
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    return value if type(value) in _PLAIN else plain(vars(value))
