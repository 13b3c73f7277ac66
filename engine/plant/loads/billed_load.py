"""A year of hours that keeps each bill's energy, its split by time of use, and its peak.

Four forms of each month have the same energy and split, and ever higher peaks. The month's hours are a blend of the
two forms between whose peaks the bill's lies.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from engine.arrays import Amount, Array, ratio, scattered
from engine.book import Book, once
from engine.caching import cached_property
from engine.months import FIRST_HOURS, HOURS, MONTH_DAYS, MONTH_HOURS, each_hour, month_means, month_sums
from engine.plant.loads.bill_split import NO_SPLIT, Split, split_of
from engine.plant.loads.buildings import Routine, ordinary_year, published_days, routine_of, winter_factors
from engine.plant.loads.variation import Kind, Spread, month_peaks_kw, unevenness, varied
from engine.plant.power_cuts import power_cuts
from engine.study import Study
from engine.study.sections.bills import TIMES_OF_USE, energy_on_bill

_BUSY_SHARE = 0.3  # of a month's energy, the most that moves to its busy hours
_SPIKE_SHARE = 0.5  # and to its one highest hour
_NEVER_DOWN = np.zeros(HOURS, bool)
_LEAST_METERED = 0.1  # of a month's hours: a grid that is nearly always down says little of the load
_HOURS_FROM_AFTERNOON = np.abs(np.arange(24) - 14)


@dataclass(frozen=True, eq=False)
class Forms:
    """Level, ordinary, busy and spiked. Every month of each has a mean of 1 over the hours that are metered."""

    hours: Array  # 4 by 8,760
    peaks: Array  # 4 by 12, of the hours that are metered
    usual_peak: Array  # of a month whose bill gives none
    month_shares: Array  # of the year's energy
    metered_hours: Array  # in each month
    is_metered: Array  # for each hour
    split: Split

    @cached_property
    def kind(self) -> Kind:
        return Kind(unevenness(self.hours[1]))

    def blended(self, peaks: Array) -> Array:
        """Each form in turn takes over from the last, until the month has its peak."""
        hours = self.hours[0].copy()
        for (lower, higher), low_peak in zip(pairwise(self.hours), self.peaks[:-1], strict=True):
            # The first hour to rise to the month's peak sets how far the blend goes.
            reach = ratio(each_hour(peaks) - lower, (higher - lower) * self.is_metered, np.inf)
            share = np.where(peaks > low_peak, np.minimum(np.minimum.reduceat(reach, FIRST_HOURS), 1), 0)
            hours += each_hour(share) * (higher - lower)
        return hours


def _busy_and_spiked(ordinary: Array, is_metered: Array) -> tuple[Array, Array]:
    """One month's last two forms. Its days are busy in differing degrees, and most of all in their highest hours."""
    days = ordinary.reshape(-1, 24) / ordinary[is_metered].max()
    busyness = scattered(len(days))
    is_highest = (days == 1) & is_metered.reshape(-1, 24)
    top_day = np.argmax(np.where(is_highest.any(axis=1), busyness, -1))
    top_hour = np.argmin(np.where(is_highest[top_day], _HOURS_FROM_AFTERNOON, 24))
    extra = (np.minimum(busyness / busyness[top_day], 1)[:, None] * np.minimum(days, 1)).ravel() ** 3
    busy = (1 - _BUSY_SHARE) * ordinary + _BUSY_SHARE * extra / extra.mean()
    spiked = (1 - _SPIKE_SHARE) * busy
    spiked[24 * top_day + top_hour] += _SPIKE_SHARE * len(busy)
    return busy, spiked


def _scaled(hours: Array, registers: list[tuple[Array, float]], is_metered: Array) -> Array:
    """Forms of one month, each with a mean of 1 while the meter runs, and with each register's share of that."""
    running = [(is_own, share) for is_own, share in registers if (is_own & is_metered).any()]
    if not any(share for _is_own, share in running):
        running = [(np.ones_like(is_metered), 1.0)]
    wanted = is_metered.sum() / sum(share for _is_own, share in running)
    scaled = hours.copy()
    for is_own, share in running:
        scaled[..., is_own] *= ratio(share * wanted, hours[..., is_own & is_metered].sum(axis=-1, keepdims=True))
    return scaled


def forms_from(days: dict[str, Any], routine: Routine, is_down: Array = _NEVER_DOWN, split: Split = NO_SPLIT) -> Forms:
    """A meter stands still in a power cut, so a bill's energy and peak are those of the other hours."""
    year = ordinary_year(days, routine)
    hours, peaks = np.ones((4, HOURS)), np.ones((4, 12))
    # A month with no power at all has no better guide than all its hours.
    is_metered = ~is_down | each_hour(np.logical_and.reduceat(is_down, FIRST_HOURS))
    for number, month in enumerate(MONTH_HOURS):
        registers, is_running = split.registers(number), is_metered[month]
        ordinary = _scaled(year[month], registers, is_running)
        hours[1:, month] = ordinary / ordinary.mean(), *_busy_and_spiked(ordinary / ordinary.mean(), is_running)
        hours[:, month] = _scaled(hours[:, month], registers, is_running)
        peaks[:, number] = hours[:, month][:, is_running].max(axis=1)
    metered_hours = 24 * MONTH_DAYS * np.maximum(1 - month_means(is_down.astype(float)), _LEAST_METERED)
    months = month_sums(year) * winter_factors(routine)
    return Forms(hours, peaks, days["peak_factor"] * peaks[1], months / months.sum(), metered_hours, is_metered, split)


@lru_cache(maxsize=16)
def _forms(routine: Routine, is_down: bytes, split: Split) -> Forms:
    return forms_from(published_days(routine.building), routine, np.frombuffer(is_down, bool), split)


def _forms_of(study: Study) -> Forms:
    is_down = power_cuts(study.grid, study.clock).is_down if study.is_billed_through_cuts else _NEVER_DOWN
    return _forms(routine_of(study.bills, study.site.latitude_deg, study.clock), is_down.tobytes(), split_of(study))


def _on_the_bills(book: Book) -> tuple[Amount, Amount]:
    """Whether each month has a bill, and its kWh."""
    whole = book.input("bills.energy_kwh")
    if not book.study.bills.has_split:
        return book.is_number(whole), book.or_zero(whole)
    parts = [book.input(f"bills.{name}") for name in TIMES_OF_USE]
    given = book.step(
        "Times of use on the bill", book.added([book.where(book.is_number(part), 1, 0) for part in parts])
    )
    parts_kwh = book.added([book.or_zero(part) for part in parts])
    return energy_on_bill(book.where(book.is_number(whole), 1, 0), book.or_zero(whole), given, parts_kwh)


def _energy_kwh(book: Book, month_shares: Array) -> Amount:
    """Months without a bill share what is left of the yearly total, or else follow the months that have one."""
    (is_given, month_kwh), annual = _on_the_bills(book), book.input("bills.annual_kwh")
    shares = book.constant("The building's share of the year", month_shares)
    month_kwh = book.step("Energy on the bills, kWh", month_kwh)
    given_kwh = book.total(month_kwh)
    given_share = book.total(book.step("Share of the year with a bill", book.where(is_given, shares, 0)))
    other_share = book.total(book.step("Share of the year without one", book.where(is_given, 0, shares)))
    from_total = book.ratio(book.or_zero(annual) - given_kwh, other_share)
    has_total = book.both(book.is_number(annual), book.or_zero(annual) >= given_kwh)
    year_kwh = book.where(has_total, from_total, book.ratio(given_kwh, given_share))
    year_kwh = book.step("A year at the rate of the months without a bill, kWh", year_kwh)
    return book.result("demand.billed.energy_kwh", book.where(is_given, month_kwh, year_kwh * shares))


def stated_peak_kw(book: Book, otherwise: Amount) -> Amount:
    kva = book.input("bills.peak_kva")
    from_kva = book.where(book.is_number(kva), book.or_zero(kva) * book.input("bills.power_factor"), otherwise)
    return book.optional("bills.peak_kw", from_kva)


@dataclass(frozen=True)
class BilledMonths:
    """The months as they are simulated: each missing bill is estimated, and each peak is one that can be reached."""

    energy_kwh: Amount
    year_kwh: Amount
    mean_kw: Amount  # while the meter runs
    peak_kw: Amount  # while the meter runs
    load_factor: Amount
    form_peaks: list[Amount]  # of each form, against the mean
    spread: Spread
    forms: Forms


@once
def billed_months(book: Book) -> BilledMonths:
    return months_from(book, _forms_of(book.study))


def months_from(book: Book, forms: Forms) -> BilledMonths:
    energy_kwh = _energy_kwh(book, forms.month_shares)
    year_kwh = book.result("demand.billed.year_kwh", book.total(energy_kwh))
    mean_kw = book.step("Mean load, kW", energy_kwh / book.constant("Hours in the month", forms.metered_hours))
    peaks = [book.constant("Form {number}: peak ÷ mean", each, number=n) for n, each in enumerate(forms.peaks, 1)]
    spread = forms.kind.spread(book.input("demand.variation"), year_kwh / HOURS, book)
    varying = peaks[1] * book.step("Peak ÷ the mean day's peak", spread.peak_factor)
    usual_kw = book.maximum(book.constant("Usual peak ÷ mean", forms.usual_peak), varying) * mean_kw
    wanted_kw = book.maximum(stated_peak_kw(book, usual_kw), peaks[0] * mean_kw)
    peak_kw = book.result("demand.billed.peak_kw", book.minimum(wanted_kw, peaks[-1] * mean_kw))
    load_factor = book.result("demand.billed.load_factor", book.ratio(mean_kw, peak_kw))
    return BilledMonths(energy_kwh, year_kwh, mean_kw, peak_kw, load_factor, peaks, spread, forms)


def billed_kw(months: BilledMonths) -> Array:
    """The year's hours with each month's energy and peak, but with no scatter from hour to hour."""
    return varying_billed_kw(replace(months, spread=Spread(0.0, 0.0)))


def varying_billed_kw(months: BilledMonths) -> Array:
    peaks = tuple(ratio(months.peak_kw, months.mean_kw, 1).tolist())
    return each_hour(months.mean_kw) * _varying(months.forms, peaks, months.spread)


@lru_cache(maxsize=8)
def _varying(forms: Forms, month_peaks: tuple[float, ...], spread: Spread) -> Array:
    """Scatter makes up as much of each peak as is typical, and the busy forms the rest.

    A month whose peak is little above its ordinary day's has that much less scatter.
    """
    peaks = np.array(month_peaks)
    steady = forms.blended(peaks)
    if not any(spread):
        return steady
    mean_peaks = np.maximum(peaks / spread.peak_factor, np.minimum(peaks, forms.peaks[1]))
    mean, shares = forms.blended(mean_peaks), ratio(peaks / mean_peaks - 1, spread.peak_factor - 1)
    scattered_hours = varied(mean, spread, np.maximum(mean, each_hour(peaks)), shares)
    hours, reached = np.array([mean, scattered_hours, scattered_hours]), np.zeros((3, 12))
    for number, month in enumerate(MONTH_HOURS):
        is_running = forms.is_metered[month]
        # A last form, whose highest hour is higher still, brings a month that falls short up to its peak.
        hours[2, month.start + np.argmax(hours[2, month] * is_running)] += peaks[number] * len(is_running)
        hours[:, month] = _scaled(hours[:, month], forms.split.registers(number), is_running)
        reached[:, number] = hours[:, month][:, is_running].max(axis=1)
    fitted = replace(forms, hours=hours, peaks=reached).blended(peaks)
    # No bill limits the hours of a power cut, but the plant is sized for the steady year's highest.
    return np.where(forms.is_metered, fitted, np.minimum(fitted, month_peaks_kw(steady)))
