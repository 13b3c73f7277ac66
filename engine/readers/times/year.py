"""Our year: 8,760 hours without gaps, of which 1 January is a Monday."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, ratio
from engine.messages import Message
from engine.months import HOURS, MONTH_DAYS, month_means, months_where
from engine.readers.choices import Label, Notes
from engine.readers.numbers import ReadError
from engine.readers.times.stamps import calendar, hour_of_year

MIN_COVERAGE = 0.75  # of each month; less is part of a year rather than a year with gaps
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_OURS = np.arange(365) % 7
_WEEKDAY_OF_1970 = 3
# A weekend shows if weekdays differ by three times what chance gives, and it explains half of that difference.
_MIN_VARIANCE_RATIO, _MIN_EXPLAINED = 3.0, 0.5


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


@dataclass(frozen=True)
class Hours:
    power_kw: Array  # 8,760, with NaN in the gaps
    days: Array  # each of the 365 as days since 1970
    is_dated: bool  # or else the days only count on from 1 January
    intervals_kw: Array  # a row for each hour, and a column for each interval of it


def _spread(groups: Array, days_kw: Array) -> float:
    """The sum of squares that is left when each day is taken as its group's mean day."""
    return sum(float(np.square(own - own.mean(0)).sum()) for own in (days_kw[groups == g] for g in set(groups)))


def _sunday(power_kw: Array, places: Array) -> int | None:
    """Which of the week's seven places is Sunday: the day that differs from the rest, or the second of two that do."""
    days_kw = np.where(np.isnan(power_kw), np.nanmean(power_kw), power_kw).reshape(365, 24)
    days_kw = days_kw - np.mean([np.roll(days_kw, shift, 0) for shift in range(-3, 4)], 0)  # without the seasons
    whole, by_weekday = _spread(0 * places, days_kw), _spread(places, days_kw)
    between = whole - by_weekday
    if between <= 1e-6 * np.nansum(np.square(power_kw)) or between / 6 < _MIN_VARIANCE_RATIO * by_weekday / 358:
        return None
    left, sunday = min((_spread((last - places) % 7 < count, days_kw), last) for last in range(7) for count in (1, 2))
    return sunday if whole - left >= _MIN_EXPLAINED * between else None


def weekdays_of(hours: Hours, notes: Notes) -> Array:
    """0 for each day that is a Monday."""
    if hours.is_dated:
        return (hours.days + _WEEKDAY_OF_1970) % 7
    places = (hours.days - hours.days[0]) % 7
    sunday = _sunday(hours.power_kw, places)
    guess, offered = DAYS[0 if sunday is None else 6 - sunday], {day: Message(day) for day in DAYS}
    first = notes.choose("first_day", Message("label_first_day"), offered, guess)
    if notes.choices.get("first_day") not in offered:
        notes.warn(Message("first_day_assumed" if sunday is None else "first_day_from_weekends", day=offered[first]))
    return (places + DAYS.index(first)) % 7


def _sources(weekdays: Array) -> Array:
    """For each of our days, the file's day that it takes: one of the same weekday, at most three days away."""
    sources, is_free = np.full(365, -1), np.ones(365, bool)
    for shift in 0, 1, -1, 2, -2, 3, -3:
        near = np.clip(np.arange(365) + shift, 0, 364)
        fits = (sources < 0) & is_free[near] & (weekdays[near] == _OURS) & (near == np.arange(365) + shift)
        sources[fits], is_free[near[fits]] = near[fits], False
    # A few are left at the year's ends and where two years meet. Days that would be lost are used first.
    for must_be_free, must_match in (True, True), (True, False), (False, True), (False, False):
        for day in np.flatnonzero(sources < 0):
            near = (day + np.array(sorted(range(-7, 8), key=abs))) % 365
            near = near[is_free[near]] if must_be_free else near
            near = near[weekdays[near] == _OURS[day]] if must_match else near
            if len(near):
                sources[day], is_free[near[0]] = near[0], False
    return sources


def moved_days(hourly: Array, weekdays: Array, notes: Notes) -> Array:
    if (weekdays != _OURS).any():
        notes.warn(Message("days_moved"))
    return hourly.reshape(365, 24)[_sources(weekdays)].ravel()


def mean_week(power_kw: Array, weekdays: Array) -> Array:
    """Each hour as the mean of that hour of the week. NaN where the file never has it."""
    hour_of_week = (24 * weekdays[:, None] + np.arange(24)).ravel()
    return means(hour_of_week, power_kw, 168)[hour_of_week]
