"""A year of hours that keeps each bill's energy and peak.

Four forms of each month have the same energy and ever higher peaks, all in the same hour. The month's hours are a
blend of the two forms between whose peaks the bill's lies.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from engine.arrays import Array, ratio, scattered
from engine.months import HOURS, MONTH_DAYS, MONTH_HOURS, each_hour, month_means, month_sums
from engine.plant.buildings import Routine, ordinary_year, published_days, routine_of, winter_factors
from engine.study import Study
from engine.study.bills import Bills

_BUSY_SHARE = 0.3  # of a month's energy, the most that moves to its busy hours
_SPIKE_SHARE = 0.5  # and to its one highest hour
_ROUNDS = 3
_LEAST_METERED = 0.1  # of a month's use: a grid that is nearly always down says little of the load
_HOURS_FROM_AFTERNOON = np.abs(np.arange(24) - 14)


@dataclass(frozen=True)
class Forms:
    """Level, ordinary, busy and spiked. Every month of each has a mean of 1."""

    hours: Array  # 4 by 8,760
    peaks: Array  # 4 by 12
    usual_peak: Array  # of a month whose bill gives none
    month_shares: Array  # of the year's energy

    def blended(self, peaks: Array) -> Array:
        """Each form in turn takes over from the last, until the month has its peak."""
        hours = self.hours[0].copy()
        for (lower, low_peak), (higher, high_peak) in pairwise(zip(self.hours, self.peaks, strict=True)):
            share = np.clip(ratio(peaks - low_peak, high_peak - low_peak), 0, 1)
            hours += each_hour(share) * (higher - lower)
        return hours


def _busy_and_spiked(ordinary: Array) -> tuple[Array, Array]:
    """Of one month. Its days are busy in differing degrees, and most of all in their highest hours."""
    days = ordinary.reshape(-1, 24) / ordinary.max()
    busyness = scattered(len(days))
    is_highest = days == 1
    top_day = np.argmax(np.where(is_highest.any(axis=1), busyness, -1))
    top_hour = np.argmin(np.where(is_highest[top_day], _HOURS_FROM_AFTERNOON, 24))
    extra = (np.minimum(busyness / busyness[top_day], 1)[:, None] * days).ravel() ** 3
    busy = (1 - _BUSY_SHARE) * ordinary + _BUSY_SHARE * extra / extra.mean()
    spiked = (1 - _SPIKE_SHARE) * busy
    spiked[24 * top_day + top_hour] += _SPIKE_SHARE * len(busy)
    return busy, spiked


def forms_from(days: dict[str, Any], routine: Routine) -> Forms:
    year = ordinary_year(days, routine)
    hours = np.ones((4, HOURS))
    hours[1] = year / each_hour(month_means(year))
    for month in MONTH_HOURS:
        hours[2:, month] = _busy_and_spiked(hours[1, month])
    peaks = np.array([hours[:, month].max(axis=1) for month in MONTH_HOURS]).T
    months = month_sums(year) * winter_factors(routine)
    return Forms(hours, peaks, days["peak_factor"] * peaks[1], months / months.sum())


@lru_cache(maxsize=16)
def _forms(routine: Routine) -> Forms:
    return forms_from(published_days(routine.building), routine)


def forms_of(study: Study) -> Forms:
    return _forms(routine_of(study.bills, study.site.latitude_deg))


def month_energy_kwh(bills: Bills, month_shares: Array) -> Array:
    """Months without a bill share what is left of the yearly total, or else follow the months that have one."""
    given = np.array(bills.energy_kwh, float)
    is_given = ~np.isnan(given)
    given_kwh = given[is_given].sum()
    if bills.annual_kwh is not None and bills.annual_kwh >= given_kwh:
        year_kwh = ratio(bills.annual_kwh - given_kwh, month_shares[~is_given].sum())
    else:
        year_kwh = ratio(given_kwh, month_shares[is_given].sum())
    return np.where(is_given, given, year_kwh * month_shares)


def stated_peak_kw(bills: Bills) -> Array:
    """NaN for a month that has none."""
    peak_kw = np.array(bills.peak_kw, float)
    return np.where(np.isnan(peak_kw), bills.power_factor * np.array(bills.peak_kva, float), peak_kw)


@dataclass(frozen=True)
class BilledMonths:
    """As the hours have them."""

    energy_kwh: Array
    mean_kw: Array
    peak_kw: Array


def billed_months(bills: Bills, forms: Forms) -> BilledMonths:
    energy_kwh, stated_kw = month_energy_kwh(bills, forms.month_shares), stated_peak_kw(bills)
    mean_kw = energy_kwh / (24 * MONTH_DAYS)
    wanted_kw = np.where(np.isnan(stated_kw), forms.usual_peak * mean_kw, stated_kw)
    return BilledMonths(energy_kwh, mean_kw, np.clip(wanted_kw, mean_kw, forms.peaks[-1] * mean_kw))


def billed_kw(bills: Bills, forms: Forms) -> Array:
    months = billed_months(bills, forms)
    return each_hour(months.mean_kw) * forms.blended(ratio(months.peak_kw, months.mean_kw))


def billed_through_cuts_kw(bills: Bills, forms: Forms, is_down: Array) -> Array:
    """The whole load of a site whose meter stood still in its power cuts: the other hours keep each bill's energy."""
    months, hours = billed_months(bills, forms), billed_kw(bills, forms)
    has_peak = ~np.isnan(stated_peak_kw(bills))
    # More energy under the same peak flattens the month, which changes the cuts' share a little. So it is repeated.
    for _ in range(_ROUNDS):
        mean_kw = months.mean_kw / _metered_share(hours, is_down)
        peaks = np.where(has_peak, ratio(months.peak_kw, mean_kw), ratio(months.peak_kw, months.mean_kw))
        hours = forms.blended(peaks)
    return hours * each_hour(months.mean_kw / _metered_share(hours, is_down))


def _metered_share(hours: Array, is_down: Array) -> Array:
    return np.maximum(ratio(month_sums(np.where(is_down, 0, hours)), month_sums(hours), 1), _LEAST_METERED)
