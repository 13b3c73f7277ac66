"""Records gathered into the 8,760 hours of a year."""

import numpy as np

from engine.arrays import Array, ratio
from engine.messages import Message
from engine.months import HOURS, MONTH_DAYS, month_means, months_where
from engine.readers.choices import Label, Notes
from engine.readers.numbers import ReadError
from engine.readers.times.stamps import calendar, hour_of_year

MIN_COVERAGE = 0.75  # of each month; less is part of a year rather than a year with gaps


def means(groups: Array, values: Array, count: int = HOURS) -> Array:
    """The mean in each group, NaN where it has no value. Negative groups are left out."""
    known = ~np.isnan(values) & (groups >= 0)
    sums = np.bincount(groups[known], values[known], count)
    return ratio(sums, np.bincount(groups[known], minlength=count), np.nan)


def count_distinct(values: Array) -> int:
    """By sorting: numpy's hashed `unique` takes ten times the memory."""
    return int(np.count_nonzero(np.diff(np.sort(values)))) + bool(len(values))


def thin_months(hourly: Array) -> Array:
    return month_means(1.0 * ~np.isnan(hourly)) < MIN_COVERAGE


def check_whole_year(missing: Array) -> None:
    if missing.any():
        raise ReadError(Message("part_of_year", months=months_where(missing)))


def dated_month_means(minutes: Array, values: Array) -> Array:
    """NaN for a month with too few of its days."""
    month, known = calendar(minutes)[1] - 1, ~np.isnan(values)
    seen = np.unique(hour_of_year(minutes[known]) // 24, return_index=True)[1]
    days = np.bincount(month[known][seen], minlength=12)
    return np.where(days >= MIN_COVERAGE * MONTH_DAYS, means(month, values, 12), np.nan)


def hours_of_year(minutes: Array, notes: Notes) -> Array:
    hours = hour_of_year(minutes)
    if (hours < 0).any():
        notes.warn(Message("leap_day_left_out"))
    return hours


def filled(hourly: Array) -> Array:
    """Gaps take the same hour of the days around them, which keeps the day's shape."""
    days = hourly.reshape(365, 24).copy()
    for values in days.T:
        gaps = np.isnan(values)
        if gaps.all():
            continue
        values[gaps] = np.interp(np.flatnonzero(gaps), np.flatnonzero(~gaps), values[~gaps], period=365)
    year = days.ravel()
    known = np.flatnonzero(~np.isnan(year))
    return np.interp(np.arange(HOURS), known, year[known])


def completed(hourly: Array, label: Label, notes: Notes) -> Array:
    """With its gaps filled. Part of a year is refused."""
    check_whole_year(thin_months(hourly))
    if gaps := int(np.isnan(hourly).sum()):
        notes.warn(Message("hours_filled", label=label, count=gaps))
    return filled(hourly)
