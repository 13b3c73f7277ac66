"""Time stamps turned into intervals on standard time."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Notes
from engine.readers.numbers import ReadError
from engine.readers.times.stamp_columns import Stamps
from engine.readers.times.stamps import DAY_MIN

# One place for each of the common calendars of summer time.
_SUMMER_TIME_PLACES = ("Europe/Berlin", "America/New_York", "Australia/Sydney", "Pacific/Auckland")
_MAX_YEARS = 30


def _is_night(minutes: Array) -> Array:
    return (minutes + 120) % DAY_MIN <= 360


def _clock_changes(minutes: Array) -> tuple[Array, Array]:
    """The first stamp after each night hour that is skipped, and the last stamp of each that is given twice."""
    is_in_order = (np.diff(minutes) > 0).all()
    distinct, counts = (minutes, None) if is_in_order else np.unique(minutes, return_counts=True)
    if len(distinct) < 48:
        return distinct[:0], distinct[:0]
    gaps = np.diff(distinct)
    step = np.median(gaps)
    skipped = distinct[1:][gaps == step + 60]
    skipped = skipped[_is_night(skipped)]
    twice = distinct[:0] if counts is None else distinct[counts == 2]
    if len(twice) > _MAX_YEARS * 60:
        return skipped, distinct[:0]
    runs = np.split(twice, np.flatnonzero(np.diff(twice) > step) + 1)
    repeated = np.array([run[-1] for run in runs if len(run) * step == 60], int)
    return skipped, repeated[_is_night(repeated)]


def _summer_by_changes(minutes: Array, skipped: Array, repeated: Array) -> Array | None:
    if not 0 < len(repeated) <= _MAX_YEARS:
        return None
    # Lone gaps look the same, so keep those on the weekday of the repeats and months away from them.
    weekday = (repeated[0] + 120) // DAY_MIN % 7
    forward = [at for at in skipped if (at + 120) // DAY_MIN % 7 == weekday and abs(repeated - at).min() > 90 * DAY_MIN]
    is_second = np.ones(len(minutes), bool)
    is_second[np.unique(minutes, return_index=True)[1]] = False
    # The second time round, a repeated hour is past the change.
    summer = np.searchsorted(forward, minutes, "right") - np.searchsorted(repeated, minutes + 60 * is_second)
    return summer - summer.min() if forward and np.ptp(summer) == 1 else None


def _summer_by_calendar(minutes: Array, skipped: Array, repeated: Array) -> Array | None:
    """Some files show only one of the year's two changes. On a day when clocks do change, that is enough."""
    days = (minutes - 120) // DAY_MIN  # they change at about 02:00
    first = int(days.min()) - 1
    if not 0 < len(skipped) + len(repeated) <= _MAX_YEARS or not 0 < first < days.max() < first + 366 * _MAX_YEARS:
        return None
    noons = [datetime(1970, 1, 1, 12) + timedelta(days=day) for day in range(first, int(days.max()) + 1)]
    for place in _SUMMER_TIME_PLACES:
        is_summer = np.array([bool(ZoneInfo(place).dst(noon)) for noon in noons]).astype(int)
        changes = np.diff(is_summer, prepend=is_summer[0])
        seen = (first + np.flatnonzero(changes == 1), skipped), (first + np.flatnonzero(changes == -1), repeated)
        if any(np.isin(stamps // DAY_MIN, change_days).any() for change_days, stamps in seen):
            return is_summer[days - first]
    return None


def standard_time(stamps: Stamps, notes: Notes) -> tuple[Array, float | None]:
    """The stamps without summer time, and their zone if the file tells it. The oldest record comes first."""
    minutes, offsets_min = stamps.minutes, np.asarray(stamps.offsets_min)
    has_offset = ~np.isnan(offsets_min)
    if has_offset.any() and not has_offset.all():
        raise ReadError(Message("offsets_mixed"))
    zone_h = float(offsets_min.min()) / 60 if has_offset.all() else None
    if zone_h is not None and np.ptp(offsets_min):
        notes.warn(Message("summer_time_removed"))
        return minutes - (offsets_min - offsets_min.min()).astype(int), zone_h
    changes = _clock_changes(minutes)
    summer = _summer_by_changes(minutes, *changes)
    if summer is None and zone_h is None:
        summer = _summer_by_calendar(minutes, *changes)
    if summer is None:
        return minutes, zone_h
    notes.warn(Message("summer_time_removed"))
    return minutes - 60 * summer, zone_h


def are_ends(guess: bool, notes: Notes) -> bool:
    offered = {"start": Message("label_start_of_its_interval"), "end": Message("label_end_of_its_interval")}
    is_end = notes.choose("stamp", Message("label_a_time_stamp_marks"), offered, "end" if guess else "start") == "end"
    if is_end:
        notes.warn(Message("stamps_are_ends"))
    return is_end
