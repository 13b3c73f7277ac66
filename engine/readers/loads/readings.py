"""From a meter's readings to a year of load."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.months import months_where
from engine.readers.choices import Label, Notes, some
from engine.readers.loads.peaks import intervals_an_hour, peak_ratios
from engine.readers.loads.result import Loads
from engine.readers.numbers import ReadError
from engine.readers.tables.power_units import as_kw, is_energy_unit, without_fill_values
from engine.readers.times.intervals import gathered, in_quarters, shift_to_site_min, without_repeats
from engine.readers.times.series_figures import is_register
from engine.readers.times.stamp_columns import Stamps
from engine.readers.times.standard_time import (
    are_ends,
    oldest_first,
    seem_to_be_ends,
    standard_time,
    steps_min,
    usual_step_min,
)
from engine.readers.times.weekdays import Hours, mean_week, moved_days, on_our_weekdays, weekdays_of
from engine.readers.times.year import filled, thin_months
from engine.study.sections.series import HourlyLoad

_MAX_KW = 1e9


@dataclass(frozen=True)
class Channel:
    """One register of a meter."""

    stamps: Stamps
    values: Array  # NaN where there is none
    unit: str  # a key of UNITS


def load_kw(values: Array, unit: str, step_min: Array | float, notes: Notes) -> Array:
    values = without_fill_values(values)
    if negatives := int((values < 0).sum()):
        if not (values > 0).any():
            raise ReadError(Message("load_never_positive"))
        notes.warn(Message("negative_loads", count=negatives))
    return as_kw(np.maximum(values, 0, out=values), unit, step_min, notes)


def _hours(channel: Channel, count: int, notes: Notes) -> Hours:
    order = oldest_first(channel.stamps)
    stamps, values = channel.stamps.where(order), channel.values[order]
    # A column of hourly figures may stand on every fourth row of a table of quarter hours.
    is_known = ~np.isnan(values)
    if 1 < is_known.sum() <= len(values) / 2 and usual_step_min(stamps.minutes[is_known]) > usual_step_min(
        stamps.minutes
    ):
        stamps, values = stamps.where(is_known), values[is_known]
    if (usual_min := usual_step_min(stamps.minutes)) > 60:
        raise ReadError(Message("readings_too_coarse", step_h=usual_min / 60))
    minutes, zone_h = standard_time(stamps, notes)
    shift_min = shift_to_site_min(zone_h, notes)
    minutes, values = without_repeats(minutes, values, notes)
    steps, unit = steps_min(minutes), channel.unit
    if is_register(values):
        notes.warn(Message("register_subtracted"))
        values = np.where(np.diff(minutes) <= 1.5 * steps[:-1], np.diff(values), np.nan)
        minutes, steps, unit = minutes[:-1], steps[:-1], unit if is_energy_unit(unit) else f"{unit}h"
    elif are_ends(seem_to_be_ends(stamps), notes):
        minutes = minutes - steps.astype(int)
    power_kw = load_kw(values, unit, steps, notes)
    if shift_min % usual_min and usual_min > 15:
        minutes, power_kw = in_quarters(minutes, steps, power_kw)
    return gathered(minutes + shift_min if shift_min else minutes, power_kw, stamps.is_dated, count, notes)


def _completed(hourly: Array, weekdays: Array, notes: Notes) -> Array:
    gaps, thin = np.isnan(hourly), thin_months(hourly)
    if not thin.any():
        if gaps.any():
            notes.warn(Message("hours_filled", label=Message("label_load"), count=int(gaps.sum())))
        return filled(hourly)
    months, usual = months_where(thin), mean_week(hourly, weekdays)
    offered, warning = {"mean_week": Message("label_fill_with_week")}, "filled_with_mean_week"
    if np.isnan(usual).any():
        usual = mean_week(hourly, 0 * weekdays)
        offered, warning = {"mean_day": Message("label_fill_with_day")}, "filled_with_mean_day"
    if np.isnan(usual).any():
        raise ReadError(Message("part_of_year", months=months))
    guess = "mean_day" if (~gaps).sum() <= 25 else None  # one typical day
    notes.choose(
        "gaps", Message("label_missing_months"), offered, guess, Message("part_of_year_fillable", months=months)
    )
    notes.warn(Message(warning, count=int(gaps.sum())))
    return np.where(gaps, usual, hourly)


def whole_year(hours: Hours, notes: Notes) -> tuple[Array, Array]:
    """Each hour's mean, and its peak over that mean: without gaps, and on our weekdays."""
    if np.isnan(hours.power_kw).all():
        raise ReadError(Message("no_readings"))
    weekdays = weekdays_of(hours, notes)
    power_kw = on_our_weekdays(_completed(hours.power_kw, weekdays, notes), weekdays, notes)
    return power_kw, moved_days(peak_ratios(hours.intervals_kw, hours.power_kw), weekdays)


def hourly_loads(source: Message, power_kw: Array, peak_ratio: Array | float = 1.0) -> Loads:
    means_kw, peak_kw = power_kw.round(6), (power_kw * peak_ratio).round(6)
    if not 0 < peak_kw.max() <= _MAX_KW:
        raise ReadError(Message("load_too_large") if power_kw.any() else Message("load_zero"))
    peaks = None if np.allclose(peak_kw, means_kw, atol=2e-6) else peak_kw.tolist()
    return Loads(source=source, hourly=HourlyLoad(source=str(source), power_kw=means_kw.tolist(), peak_kw=peaks))


def metered_loads(source: Message, channels: list[Channel], notes: Notes) -> Loads:
    """The channels are added interval by interval, since their peaks need not coincide."""
    count = intervals_an_hour(min(_finest_step_min(channel) for channel in channels), notes)
    hours = [_hours(channel, count, notes) for channel in channels]
    fullest = min(hours, key=lambda each: np.isnan(each.power_kw).sum())
    stacked = np.array([each.power_kw for each in hours])
    power_kw = np.where(np.isnan(stacked).all(0), np.nan, np.nansum(stacked, 0))
    intervals = (np.where(np.isnan(each.intervals_kw), each.power_kw[:, None], each.intervals_kw) for each in hours)
    whole = replace(fullest, power_kw=power_kw, intervals_kw=np.asarray(sum(map(np.nan_to_num, intervals))))
    return hourly_loads(source, *whole_year(whole, notes))


def _finest_step_min(channel: Channel) -> float:
    """A meter may have been changed for one that reads more often. A few odd stamps are no such change."""
    gaps = np.diff(np.sort(channel.stamps.minutes[~np.isnan(channel.values)]))
    return float(np.quantile(gaps[gaps > 0], 0.1, method="lower")) if gaps.any() else 60


def chosen_channels(named: dict[Label, Channel], guess: str | None, notes: Notes) -> list[Channel]:
    """The guess is "all", or a channel's number from 1. With none, the user says which."""
    if len(named) == 1:
        return list(named.values())
    names = list(named)
    offered = {"all": Message("label_all_added_together")} | {str(at + 1): name for at, name in enumerate(names)}
    key = notes.choose(
        "channel", Message("label_readings"), offered, guess, Message("several_series", names=some(names, 6))
    )
    if key == "all":
        notes.warn(Message("readings_added", names=some(names, 6)))
        return list(named.values())
    notes.name_unused((name for name in names if name != offered[key]), "series_unused")
    return [named[offered[key]]]
