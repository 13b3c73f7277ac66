"""The calendar of a year of 365 days, and sums over its months."""

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Array, scattered

MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
MONTH_OF_DAY = np.repeat(np.arange(12), MONTH_DAYS)
MONTH_OF_HOUR = np.repeat(MONTH_OF_DAY, 24)
HOURS = 8760
WEEKDAY_OF_DAY = np.arange(365) % 7  # 1 January is a Monday, which is 0
_HOURS_A_MONTH = 24 * MONTH_DAYS
FIRST_HOURS = np.cumsum(_HOURS_A_MONTH) - _HOURS_A_MONTH
MONTH_HOURS = [slice(int(first), int(first + count)) for first, count in zip(FIRST_HOURS, _HOURS_A_MONTH, strict=True)]


def month_sums(hourly: Array) -> Array:
    return np.add.reduceat(hourly, FIRST_HOURS)


def month_means(hourly: Array) -> Array:
    return month_sums(hourly) / _HOURS_A_MONTH


def daily_sums(hourly: Array) -> Array:
    """The sum over each month's mean day."""
    return month_sums(hourly) / MONTH_DAYS


def year_mean(monthly: Array | list[float]) -> float:
    return float(MONTH_DAYS @ monthly / 365)


def each_hour(monthly: ArrayLike) -> Array:
    """Twelve values, each repeated for its month's hours."""
    return np.asarray(monthly).repeat(_HOURS_A_MONTH)


def shuffled_days(*hourly: Array) -> Array:
    """An order of each month's days that owes nothing to their true one: sorted by these series, and then spread."""
    days = [hours.reshape(365, 24) for hours in reversed(hourly)]
    # By their sums, and where those are equal by sums that weigh each hour differently.
    keys = [*((each * weights).sum(axis=1) for weights in (scattered(24), 1) for each in days), MONTH_OF_DAY]
    return np.lexsort(keys)[np.lexsort((scattered(365), MONTH_OF_DAY))]


def working_days(days_per_week: float) -> Array:
    """A column with each day's share of a working day: five days are Monday to Friday, and 5.5 add half of Saturday."""
    return np.clip(days_per_week - WEEKDAY_OF_DAY, 0, 1)[:, None]


def months_where(chosen: Array) -> list[int]:
    """The numbers of the chosen months, from 1 for January, as a message takes them."""
    return [int(month) + 1 for month in np.flatnonzero(chosen)]
