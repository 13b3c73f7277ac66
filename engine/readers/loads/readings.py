"""The loads that a file gives, and the way to them from a meter's readings."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from engine.arrays import Array, ratio
from engine.messages import Message
from engine.months import months_where
from engine.readers.choices import Notes, Reading
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import added
from engine.readers.times.intervals import in_kw, intervals_of, latest_year
from engine.readers.times.series_figures import without_spikes
from engine.readers.times.stamp_columns import Stamps
from engine.readers.times.year import Hours, completed, mean_week, moved_days, thin_months, weekdays_of
from engine.study.sections.bills import Bills
from engine.study.sections.series import HourlyLoad

_ON_A_BILL = {"energy_kwh", "on_peak_kwh", "shoulder_kwh", "off_peak_kwh", "peak_kw", "peak_kva", "amount"}
_USUAL_MIN = 15  # over which utilities most often measure demand
_SHORTEST_BILLED_MIN = 10
_MAX_KW = 1e9


@dataclass(frozen=True, kw_only=True)
class Loads(Reading):
    """An appliance list, as rows of a study's `loads`, or a year of hours."""

    source: Message
    rows: list[dict[str, Any]] = field(default_factory=list)
    hourly: HourlyLoad | None = None
    bills: Bills | None = None  # that the hours were made from

    def to_dict(self) -> dict[str, Any]:
        return {
            "power_kw": list(self.hourly.power_kw) if self.hourly else None,
            "peak_kw": list(self.hourly.peak_kw) if self.hourly and self.hourly.peak_kw else None,
            "loads": self.rows or None,
            "bills": self.bills.model_dump(include=_ON_A_BILL) if self.bills else None,
            "source": str(self.source),
            "warnings": self.warnings_in_english,
        }


def intervals_an_hour(step_min: float, notes: Notes) -> int:
    """How many intervals an hour has, of which the highest is its peak. The user may choose their length."""
    lengths = [minutes for minutes in (1, 2, 5, 10, 15, 20, 30, 60) if minutes % step_min == 0]
    if len(lengths) < 2:
        return 1
    usual = lengths[0] if step_min >= _SHORTEST_BILLED_MIN else min(each for each in lengths if each >= _USUAL_MIN)
    offered = {str(minutes): Message("label_minutes", count=minutes) for minutes in lengths}
    return 60 // int(notes.choose("peak_minutes", Message("label_a_peak_is_the_mean_of"), offered, str(usual)))


def peak_ratios(intervals_kw: Array, power_kw: Array) -> Array:
    """Each hour's highest interval over its mean, and 1 in a gap."""
    return np.fmax(ratio(np.fmax.reduce(intervals_kw, 1), power_kw, 1), 1)


@dataclass(frozen=True)
class Channel:
    """One register of a meter."""

    stamps: Stamps
    values: Array  # NaN where there is none
    unit: str  # a key of UNITS


def possible_load_kw(power_kw: Array, notes: Notes) -> Array:
    if negatives := int((power_kw < 0).sum()):
        if not (power_kw > 0).any():
            raise ReadError(Message("load_never_positive"))
        notes.warn(Message("negative_loads", count=negatives))
    return without_spikes(np.maximum(power_kw, 0), notes)


def _hours(channel: Channel, count: int, notes: Notes) -> Hours:
    series = in_kw(intervals_of(channel.stamps, channel.values, "readings_too_coarse", notes), channel.unit, notes)
    return latest_year(replace(series, values=possible_load_kw(series.values, notes)), count, notes)


def _without_gaps(hourly: Array, weekdays: Array, notes: Notes) -> Array:
    gaps, thin = np.isnan(hourly), thin_months(hourly)
    if not thin.any():
        return completed(hourly, Message("label_load"), notes)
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


def hourly_loads(
    source: Message, power_kw: Array, peak_ratio: Array | float = 1.0, metered_share: float | None = None
) -> Loads:
    means_kw, peak_kw = power_kw.round(6), (power_kw * peak_ratio).round(6)
    if not 0 < peak_kw.max() <= _MAX_KW:
        raise ReadError(Message("load_too_large") if power_kw.any() else Message("load_zero"))
    peaks = None if np.allclose(peak_kw, means_kw, atol=2e-6) else peak_kw.tolist()
    hourly = HourlyLoad(source=str(source), power_kw=means_kw.tolist(), peak_kw=peaks, metered_share=metered_share)
    return Loads(source=source, hourly=hourly)


def metered_loads(source: Message, channels: list[Channel], notes: Notes) -> Loads:
    """The channels are added interval by interval, since their peaks need not coincide."""
    count = intervals_an_hour(min(_finest_step_min(channel) for channel in channels), notes)
    hours = [_hours(channel, count, notes) for channel in channels]
    power_kw = added(np.array([each.power_kw for each in hours]))
    intervals = [np.where(np.isnan(each.intervals_kw), each.power_kw[:, None], each.intervals_kw) for each in hours]
    fullest = min(hours, key=lambda each: np.isnan(each.power_kw).sum())
    weekdays = weekdays_of(replace(fullest, power_kw=power_kw), notes)
    year_kw = _without_gaps(power_kw, weekdays, notes)
    moved_kw = moved_days(year_kw, weekdays, notes)
    peaks = moved_days(peak_ratios(np.nansum(intervals, 0), power_kw), weekdays, notes)
    moved_kw = moved_kw * ratio(year_kw.sum(), moved_kw.sum())  # with the year's own energy
    metered_share = round(float(np.mean(~np.isnan(power_kw))), 4) if thin_months(power_kw).any() else None
    return hourly_loads(source, moved_kw, peaks, metered_share)


def _finest_step_min(channel: Channel) -> float:
    """A meter may have been changed for one that reads more often. A few odd stamps are no such change."""
    gaps = np.diff(np.sort(channel.stamps.minutes[~np.isnan(channel.values)]))
    return float(np.quantile(gaps[gaps > 0], 0.1, method="lower")) if gaps.any() else 60
