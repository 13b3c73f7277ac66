"""A series' intervals, put on the site's clock and gathered into the hours of its latest year."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Array, ratio
from engine.messages import Message
from engine.months import HOURS
from engine.readers.choices import Label, Notes
from engine.readers.numbers import ReadError
from engine.readers.tables.power_units import as_kw, is_energy_unit
from engine.readers.times.series_figures import is_register, register_gains
from engine.readers.times.stamp_columns import Stamps
from engine.readers.times.stamps import steps_min, usual_step_min
from engine.readers.times.standard_time import are_ends, standard_time
from engine.readers.times.year import Hours, hours_of_year, means
from engine.readers.times.zones import site_zone_h, zone_name

_ZONES = {
    f"{quarter / 4:g}": zone_name(quarter / 4) for quarter in range(-48, 57) if quarter % 2 == 0 or quarter in (23, 35)
}


@dataclass(frozen=True)
class Intervals:
    """A series with the oldest interval first, and none given twice."""

    minutes: Array  # of each start since 1970, on the file's standard time
    steps_min: Array
    values: Array  # NaN where there is none
    zone_h: float | None
    is_dated: bool


def _shift_to_site_min(zone_h: float | None, notes: Notes) -> int:
    """From the file's zone to the site's. If the site's is unknown, times stay, with a warning for UTC."""
    wanted_h = site_zone_h(notes)
    if zone_h is None:
        offered: dict[str, Label] = {"local": Message("label_sites_own_clock"), "utc": "UTC"}
        if notes.choose("clock", Message("label_times_are_on"), offered, "local") == "local":
            return 0
        zone_h = 0.0
    if zone_h == 0:
        notes.choose("time_zone", Message("label_sites_time_zone"), _ZONES, f"{wanted_h or 0:g}")
        if wanted_h is None:
            notes.warn(Message("times_kept_in_utc"))
    if wanted_h is None or wanted_h == zone_h:
        return 0
    notes.warn(Message("times_moved", zone=zone_name(zone_h), site_zone=zone_name(wanted_h)))
    return round(60 * (wanted_h - zone_h))


def _without_repeats(minutes: Array, values: Array, may_add: bool, notes: Notes) -> tuple[Array, Array]:
    if (np.diff(minutes) > 0).all():
        return minutes, values
    distinct, record = np.unique(minutes, return_inverse=True)
    averaged = means(record, values, len(distinct))
    if repeats := len(values) - len(distinct):
        # Seconds are not kept, so a logger may put several readings in each minute of its year.
        is_by_seconds = len(distinct) > 1000 and usual_step_min(distinct) == 1
        if repeats > 0.05 * len(values) and not is_by_seconds and np.nansum(abs(values - averaged[record])) > 1e-6:
            raise ReadError(Message("stamps_shared"))
        # A file that was pasted twice looks just like the rows of two like inverters or meters.
        if may_add and repeats > len(distinct) / 2 and not is_by_seconds:
            offered = {"once": Message("label_counted_once"), "all": Message("label_all_added_together")}
            if notes.choose("repeats", Message("label_repeated_rows"), offered, None, Message("rows_repeat")) == "all":
                return distinct, averaged * np.bincount(record)
        notes.warn(Message("repeats_averaged", count=repeats))
    return distinct, averaged


def intervals_of(stamps: Stamps, values: Array, too_coarse: str, notes: Notes, may_add: bool = True) -> Intervals:
    """`too_coarse` is the code of the refusal for steps of over an hour. `may_add` is False for prices."""
    stamps, values = stamps.where(order := stamps.oldest_first()), values[order]
    # A column of hourly figures may stand on every fourth row of a table of quarter hours.
    is_known = ~np.isnan(values)
    if 1 < is_known.sum() <= len(values) / 2 and stamps.where(is_known).step_min > stamps.step_min:
        stamps, values = stamps.where(is_known), values[is_known]
    if stamps.step_min > 60:
        raise ReadError(Message(too_coarse, step_h=stamps.step_min / 60))
    minutes, zone_h = standard_time(stamps, notes)
    minutes, values = _without_repeats(minutes, values, may_add, notes)
    steps = steps_min(minutes)
    # A register's reading starts the interval up to the next, whatever its heading says.
    if stamps.columns and not is_register(values) and are_ends(stamps.seem_to_be_ends, notes):
        minutes = minutes - steps.astype(int)
    return Intervals(minutes, steps, values, zone_h, stamps.is_dated)


def in_kw(series: Intervals, unit: str, notes: Notes) -> Intervals:
    """From power, energy or a meter's register."""
    minutes, steps, values = series.minutes, series.steps_min, series.values
    if is_register(values):
        values = np.where(np.diff(minutes) <= 1.5 * steps[:-1], register_gains(values, notes), np.nan)
        minutes, steps, unit = minutes[:-1], steps[:-1], unit if is_energy_unit(unit) else f"{unit}h"
    return replace(series, minutes=minutes, steps_min=steps, values=as_kw(values, unit, steps, notes))


def _on_site_clock(series: Intervals, notes: Notes) -> tuple[Array, Array]:
    """An interval that would straddle two of the site's hours is cut in quarters, so that it counts in both."""
    shift_min, usual_min = _shift_to_site_min(series.zone_h, notes), usual_step_min(series.minutes)
    if shift_min % usual_min == 0 or usual_min <= 15:
        return series.minutes + shift_min, series.values
    starts = series.minutes[:, None] + (series.steps_min[:, None] * np.arange(4) / 4).astype(int)
    return starts.ravel() + shift_min, series.values.repeat(4)


def _by_clock_hours(minutes: Array, values: Array) -> tuple[Array, Array]:
    """The start and the mean of each hour that has readings: a year of minutes is then a sixtieth of the size."""
    clock_hours = (minutes // 60).astype(np.int32)
    firsts = np.append(0, np.flatnonzero(clock_hours[1:] != clock_hours[:-1]) + 1)
    is_known = ~np.isnan(values)
    sums = np.add.reduceat(np.where(is_known, values, 0), firsts)
    counts = np.add.reduceat(is_known, firsts, dtype=np.int16)
    return minutes[firsts] // 60 * 60, ratio(sums, counts, np.nan)


def latest_year(series: Intervals, count: int, notes: Notes) -> Hours:
    """On the site's clock, with each hour in `count` intervals too."""
    minutes, values = _on_site_clock(series, notes)
    interval = (minutes % 60 * count // 60).astype(np.int8)
    intervals = [_by_clock_hours(minutes, np.where(interval == each, values, np.nan))[1] for each in range(count)]
    minutes, values = _by_clock_hours(minutes, values)
    hours = hours_of_year(minutes, notes)
    known = (hours >= 0) & ~np.isnan(values)
    if not known.any():
        raise ReadError(Message("no_readings"))
    latest = np.full(HOURS, np.iinfo(int).min)
    np.maximum.at(latest, hours[known], minutes[known] // 60)
    is_latest = known & (latest[hours] == minutes // 60)
    if (known & ~is_latest).any():
        notes.warn(Message("latest_year_used"))
    # A day is dated by most of its hours. One without any counts on from its neighbour.
    has_reading = (latest > np.iinfo(int).min).reshape(365, 24)
    seen = np.flatnonzero(has_reading.any(1))
    dates = np.array(
        [
            np.sort(day[own])[own.sum() // 2] // 24
            for day, own in zip(latest.reshape(365, 24)[seen], has_reading[seen], strict=True)
        ]
    )
    neighbours = np.maximum(np.searchsorted(seen, np.arange(365), "right") - 1, 0)
    days = dates[neighbours] + np.arange(365) - seen[neighbours]
    hours = np.where(is_latest, hours, -1)
    by_interval = np.column_stack([means(hours, each) for each in intervals])
    return Hours(means(hours, values), days, series.is_dated, by_interval)
