"""From hours to what a meter records: each month's energy by period, and its peak in each demand window."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Array
from engine.months import HOURS, month_sums
from engine.study.sections.tariff import Tariff
from engine.tariff.rates import Rates
from engine.tariff.week import SLOTS


@dataclass(frozen=True)
class Usage:
    """Each has an axis of years, and then one of months."""

    bought_kwh: Array  # by period
    sold_kwh: Array  # by period
    peak_kw: Array  # by demand charge
    month_peak_kw: Array
    # Each hour's kWh × its listed price, or zeros where there are no hourly prices.
    bought_as_listed: Array
    sold_as_listed: Array

    def blended(self, weights: Array) -> "Usage":
        """Other years read off between these. `weights` has a row for each of these and a column for each of those."""
        parts, years = vars(self).values(), weights.shape[1]
        return Usage(*((weights.T @ part.reshape(len(part), -1)).reshape(years, *part.shape[1:]) for part in parts))


def metered_kw(tariff: Tariff, load_kw: Array, imported_kw: Array, exported_kw: Array) -> tuple[Array, Array]:
    """What is bought and sold in each hour. `load_kw` is what the site would import with no project."""
    if tariff.metering != "sell_all":
        return imported_kw, exported_kw
    # The plant has a meter of its own, which also counts what a battery takes from the grid.
    made_kw = load_kw - imported_kw + exported_kw
    return load_kw + np.maximum(-made_kw, 0), np.maximum(made_kw, 0)


class Meter:
    """Sorts the hours once into registers, within each of which month, period and windows are all the same."""

    def __init__(self, rates: Rates, month_used: Array) -> None:
        months, periods = np.indices(SLOTS)[0].ravel(), rates.period_of_slot.ravel()
        windows = rates.windows.reshape(len(rates.charges), len(months))
        register_of_slot = place_of_slot = months * len(rates.periods) + periods
        for eight_windows in np.packbits(windows, axis=0):
            register_of_slot = np.unique(256 * register_of_slot + eight_windows, return_inverse=True)[1]
        _, slots, register_of_slot = np.unique(register_of_slot, return_index=True, return_inverse=True)
        register_of_hour = register_of_slot.astype(np.int16)[rates.slots_of_hours.ravel()]
        order = np.argsort(register_of_hour, kind="stable")
        self._hours, self._step_h = order % HOURS, 1 / len(rates.slots_of_hours)
        self._first_hours = np.searchsorted(register_of_hour[order], np.arange(len(slots)))
        self._months = months[slots]
        # Each month and period that has any registers, and where those start.
        self._places, self._place_starts = np.unique(place_of_slot[slots], return_index=True)
        self._month_starts = np.searchsorted(self._months, np.arange(12))
        # For each demand charge, the registers in its window, the months that have any, and where those start.
        self._windows = [
            (registers, *np.unique(self._months[registers], return_index=True))
            for registers in map(np.flatnonzero, windows[:, slots])
        ]
        self._month_used, self._period_count = month_used, len(rates.periods)
        self.listed = rates.listed

    def read(self, years: Iterable[tuple[Array, Array | None]]) -> Usage:
        """From each year's 8,760 hours of kW bought and, if any, sold."""
        bought, sold, peaks, bought_as_listed, sold_as_listed = [], [], [], [], []
        for bought_kw, sold_kw in years:
            bought_as_listed.append(_worth(bought_kw, self.listed.buy))
            sold_as_listed.append(_worth(sold_kw, self.listed.sell))
            in_order = bought_kw.take(self._hours)
            bought.append(np.add.reduceat(in_order, self._first_hours))
            peaks.append(np.maximum.reduceat(in_order, self._first_hours))
            if sold_kw is None:
                sold.append(np.zeros(len(self._first_hours)))
            else:
                sold.append(np.add.reduceat(sold_kw.take(self._hours), self._first_hours))
        # A month that is partly used has that share of its energy, and its whole peak.
        peak_kw = np.where(self._month_used[self._months] > 0, peaks, 0)
        return Usage(
            bought_kwh=self._by_period(np.array(bought)),
            sold_kwh=self._by_period(np.array(sold)),
            peak_kw=self._by_window(peak_kw),
            month_peak_kw=np.maximum.reduceat(peak_kw, self._month_starts, axis=1),
            bought_as_listed=self._month_used * bought_as_listed,
            sold_as_listed=self._month_used * sold_as_listed,
        )

    def with_peaks(self, usage: Usage, peaks_kw: Iterable[Array]) -> Usage:
        """With its demand taken from the most that is bought within each hour of the same years."""
        highest = self.read((peak_kw, None) for peak_kw in peaks_kw)
        return replace(usage, peak_kw=highest.peak_kw, month_peak_kw=highest.month_peak_kw)

    def _by_window(self, register_kw: Array) -> Array:
        kw = np.zeros((len(register_kw), 12, len(self._windows)))
        for charge, (registers, months, starts) in enumerate(self._windows):
            kw[:, months, charge] = np.maximum.reduceat(register_kw[:, registers], starts, axis=1)
        return kw

    def _by_period(self, register_kwh: Array) -> Array:
        kwh = np.zeros((len(register_kwh), 12 * self._period_count))
        kwh[:, self._places] = np.add.reduceat(register_kwh, self._place_starts, axis=1)
        return kwh.reshape(-1, 12, self._period_count) * (self._step_h * self._month_used[:, None])


def _worth(power_kw: Array | None, per_kwh: Array | None) -> Array:
    return np.zeros(12) if power_kw is None or per_kwh is None else month_sums(power_kw * per_kwh)
