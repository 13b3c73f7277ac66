"""Orders that run a battery for the lowest bill.

Each month has a cap on imports for each demand charge's window. For given caps, looking ahead gives the cheapest use
of the battery. The caps are searched in the first year, all twelve months at once, and carried to the others.
"""

from collections.abc import Callable
from math import inf

import numpy as np

from engine.arrays import GOLDEN, Array
from engine.hourly.dispatch import run_year
from engine.hourly.looking_ahead import levels_kwh, lowest_shifts_kw
from engine.hourly.quantities import Chances, Orders, Ratings, State, Year
from engine.months import FIRST_HOURS, HOURS, MONTH_HOURS, each_hour, month_sums
from engine.tariff.signals import Signals

GOLDEN_STEPS = 4
NO_CAP_KW = np.full(HOURS, inf)
PROBE = 0.02  # of the highest import, as is the next
TIGHT = 0.005  # caps with less slack than this are as low as the battery can hold


class Planner:
    """Caps are arrays of windows by months."""

    def __init__(self, plant: Ratings, prices: Signals, is_scheduled: Array, first: Year, is_rough: bool) -> None:
        self.plant, self.prices, self.is_scheduled, self.first = plant, prices, is_scheduled, first
        to_store = plant.controller_efficiency * plant.store_efficiency
        self.use_value = prices.buy_per_kwh * plant.inverter_efficiency
        self.pv_cost = prices.sell_per_kwh * plant.inverter_efficiency / to_store
        self.grid_cost = prices.buy_per_kwh / (plant.inverter_efficiency * to_store)
        self.values, self.choice = _distinct(np.array([self.use_value, self.pv_cost, self.grid_cost]))
        self.chances = self._chances(first)
        # No import could reach this, even while the battery charges.
        self.top_kw = float(self.chances.import_kw.max() + min(plant.inverter_kw, first.capacity_kwh.max() / to_store))
        dearest = prices.window_per_kw.max(axis=1)
        self.windows = [int(window) for window in np.argsort(-dearest) if dearest[window] > 0]
        self.caps = np.full(prices.window_per_kw.shape, inf)
        self.costs = np.full(12, inf)
        if self.windows:
            self._search(is_rough)
            self.is_tight = self._shifts_kw(self.chances, first, self.caps, self.top_kw) > -TIGHT * self.top_kw

    def orders(self, year: Year) -> Orders:
        """The first year's caps, raised as far as this year needs, and lowered too if they were tight."""
        chances, caps = self._chances(year), self.caps * year.demand_factor
        if self.windows:
            shifts_kw = self._shifts_kw(chances, year, caps, self.top_kw * year.demand_factor)
            caps = np.maximum(caps + np.where(self.is_tight, shifts_kw, np.maximum(shifts_kw, 0)), self.prices.floor_kw)
        return self._orders(chances, year, caps)

    def _search(self, is_rough: bool) -> None:
        """The dearest window first, with the cheaper ones as low as it leaves them. Then each alone."""
        uncapped = self.caps
        level = self._tightened(uncapped, self.windows, together=True)
        for caps in (uncapped, self._tightened(uncapped, self.windows), self._tightened(level, self.windows)):
            self._try(caps)
        self._try(self._idle_peaks())
        if is_rough:
            return
        if len(self.windows) > 1:
            self._search_window(self.windows[0], self.windows[1:])
        for window in self.windows:
            if self._gains_by_raising(window):
                self._search_window(window, [])

    def _idle_peaks(self) -> Array:
        """The caps that shave nothing, but keep the battery's charging from setting a new peak."""
        peak_kw = np.array([_month_peaks(self.chances.import_kw * hours) for hours in self.prices.in_window])
        return np.where(self.prices.window_per_kw > 0, np.maximum(peak_kw, self.prices.floor_kw), inf)

    def _gains_by_raising(self, window: int) -> bool:
        """Holding a cap can cost more in dear energy than it saves."""
        costs, caps = self.costs, self.caps.copy()
        caps[window] += PROBE * self.top_kw
        return bool((self._try(caps) < costs).any())

    def _search_window(self, window: int, followers: list[int]) -> None:
        start = self.caps.copy()
        start[followers] = inf

        def cost_at(cap_kw: Array) -> Array:
            caps = start.copy()
            caps[window] = np.where(self.prices.window_per_kw[window] > 0, cap_kw, inf)
            return self._try(self._tightened(caps, followers))

        low_kw = np.minimum(self._tightened(start, [window])[window], self.top_kw)
        peak_kw = _month_peaks(self.chances.import_kw * self.prices.in_window[window])
        _golden_section(cost_at, low_kw, np.maximum(peak_kw, low_kw))

    def _tightened(self, caps: Array, windows: list[int], together: bool = False) -> Array:
        """With these windows' caps as low as the battery can hold: one after another, or all at one level."""
        caps, is_charged, half_kw = caps.copy(), self.prices.window_per_kw > 0, self.top_kw / 2
        for group in [windows] if together else [[window] for window in windows]:
            caps[group], moving = inf, np.full_like(caps, inf)
            moving[group] = np.where(is_charged[group], half_kw, inf)
            fixed_kw, moving_kw = self._by_hour(caps), self._by_hour(moving)
            shifts_kw = lowest_shifts_kw(
                self.plant, self.chances, self.first.capacity_kwh, fixed_kw, moving_kw, half_kw
            )
            caps[group] = np.maximum(moving[group] + shifts_kw, self.prices.floor_kw[group])
        return caps

    def _shifts_kw(self, chances: Chances, year: Year, caps: Array, reach_kw: float) -> Array:
        return lowest_shifts_kw(self.plant, chances, year.capacity_kwh, NO_CAP_KW, self._by_hour(caps), reach_kw)

    def _try(self, caps: Array) -> Array:
        """Each month's cost in the first year. The caps are kept for any month in which they are the best yet."""
        full = State(float(self.first.capacity_kwh[0]), False, False)
        orders, prices = self._orders(self.chances, self.first, caps), self.prices
        run = run_year(self.plant, self.first, orders, full, FIRST_HOURS)
        costs = month_sums(run.imported_kw * prices.buy_per_kwh - run.offered_kw * prices.sell_per_kwh)
        for window in self.windows:
            peak_kw = _month_peaks(run.imported_kw * prices.in_window[window])
            costs += prices.window_per_kw[window] * np.maximum(peak_kw, prices.floor_kw[window])
        is_better = costs < self.costs
        self.caps, self.costs = np.where(is_better, caps, self.caps), np.minimum(costs, self.costs)
        return costs

    def _orders(self, chances: Chances, year: Year, caps: Array) -> Orders:
        cap_kw = self._by_hour(caps)
        keep_kwh, pv_fill_kwh, grid_fill_kwh = levels_kwh(
            self.plant, chances, year.capacity_kwh, cap_kw, self.values, self.choice
        )
        return Orders(keep_kwh, cap_kw, np.maximum(pv_fill_kwh, grid_fill_kwh), grid_fill_kwh)

    def _by_hour(self, caps: Array) -> Array:
        cap_kw = NO_CAP_KW.copy()
        for window in self.windows:
            np.minimum(cap_kw, each_hour(caps[window]), out=cap_kw, where=self.prices.in_window[window])
        return cap_kw

    def _chances(self, year: Year) -> Chances:
        """Cuts at random cannot be planned for, so the plan takes the grid to be up in them."""
        plant, to_ac = self.plant, self.plant.inverter_efficiency
        is_cut, to_store = self.is_scheduled & ~year.is_grid_up, plant.controller_efficiency * plant.store_efficiency
        array_kw, ac_kw = year.array_kw * year.array_factor, year.ac_kw * year.demand_factor
        bus_load_kw = np.minimum(np.where(is_cut, plant.critical_share, 1) * ac_kw, plant.inverter_kw) / to_ac
        direct_kw = np.minimum(array_kw, bus_load_kw)
        usable_kwh, spare_kw = np.minimum(bus_load_kw - direct_kw, plant.max_discharge_kw), array_kw - direct_kw
        exportable_kw = np.where(
            is_cut, 0, np.minimum(plant.inverter_kw / to_ac - bus_load_kw, plant.export_limit_kw / to_ac)
        )
        return Chances(
            import_kw=np.where(is_cut, 0, ac_kw - direct_kw * to_ac),
            usable_kwh=np.where(is_cut, 0, usable_kwh),
            pv_kwh=spare_kw * to_store,
            free_kwh=np.maximum(spare_kw - exportable_kw, 0) * to_store,
            cut_kwh=np.where(is_cut, usable_kwh, 0),
            use_value=self.use_value,
            pv_cost=self.pv_cost,
            grid_cost=np.where(is_cut | (not plant.charges_from_grid), inf, self.grid_cost),
        )


def _month_peaks(power_kw: Array) -> Array:
    return np.maximum.reduceat(power_kw, FIRST_HOURS)


def _distinct(by_hour: Array) -> tuple[Array, Array]:
    """Each month's distinct values, in a row padded with its last, and which of them each hour has."""
    months = [np.unique(by_hour[:, hours]) for hours in MONTH_HOURS]
    choice = np.hstack(
        [np.searchsorted(each, by_hour[:, hours]) for each, hours in zip(months, MONTH_HOURS, strict=True)]
    )
    longest = max(map(len, months))
    return np.array([np.pad(each, (0, longest - len(each)), "edge") for each in months]), choice


def _golden_section(cost_at: Callable[[Array], Array], low: Array, high: Array) -> None:
    """Closes in on each month's least cost. `cost_at` keeps the best that it is shown."""
    left, right = high - GOLDEN * (high - low), low + GOLDEN * (high - low)
    left_cost, right_cost = cost_at(left), cost_at(right)
    for _ in range(GOLDEN_STEPS):
        goes_left = left_cost <= right_cost
        low, high = np.where(goes_left, low, left), np.where(goes_left, right, high)
        new = np.where(goes_left, high - GOLDEN * (high - low), low + GOLDEN * (high - low))
        cost = cost_at(new)
        left, right = np.where(goes_left, new, right), np.where(goes_left, left, new)
        left_cost, right_cost = np.where(goes_left, cost, right_cost), np.where(goes_left, left_cost, cost)
