"""The search for the caps on imports that give the lowest bill: one for each demand charge's window and each month."""

from collections.abc import Callable
from dataclasses import replace
from math import inf

import numpy as np

from engine.arrays import GOLDEN, Amount, Array
from engine.hourly.outlook import Foresight
from engine.hourly.quantities import DISCHARGED
from engine.months import FIRST_HOURS, month_sums
from engine.tariff.signals import Signals

GOLDEN_STEPS, ROUGH_STEPS = 3, 0
SEARCHED_ALONE = 3  # of the dearest windows
WORTH_SEARCHING = 0.005  # of what the caps save: a window is searched if a probe gains more than this
PROBE = 0.02  # of the highest import
TIGHT = 0.005  # of the highest import: caps with less slack are as low as the battery can hold


class CapSearch:
    """In one year, with all twelve months at once. Caps are arrays of windows by months."""

    def __init__(self, outlook: Foresight, prices: Signals) -> None:
        """Tries the likeliest caps, which `refine` improves on."""
        self.outlook, self.prices, plant = outlook, prices, outlook.plant
        to_store = plant.controller_efficiency * plant.store_efficiency
        self.peak_kw = outlook.idle_kw()[2]
        # No import could reach this, even while the battery charges.
        charging_kw = min(plant.inverter_kw, outlook.year.capacity_kwh.max() / to_store)
        self.top_kw = float(self.peak_kw.max() + charging_kw)
        self.is_charged = (prices.window_per_kw > 0) | prices.is_remembered
        dearest = prices.window_per_kw.max(axis=1)
        self.windows = [int(window) for window in np.argsort(-dearest) if dearest[window] > 0]
        self.caps = self.uncapped = np.full(prices.window_per_kw.shape, inf)
        if self.windows:
            self._find_likeliest()
        self.heed_wear(0.0)

    def heed_wear(self, wear_per_kwh: Amount) -> None:
        """Starts afresh, with this price on each kWh that the battery gives."""
        self.prices, self._wear_per_kwh = replace(self.prices, wear_per_kwh=wear_per_kwh), np.mean(wear_per_kwh)
        self.costs, self._discharged_kwh = np.full(12, inf), np.zeros(12)
        if self.windows:
            costs = [self._try(caps) for caps in self._likeliest]
            self._least_gain = WORTH_SEARCHING * (np.minimum(costs[0], costs[-1]) - self.costs).sum()

    def discharged_kwh_at(self, wear_per_kwh: float) -> Array:
        """In each month, under the best caps so far."""
        if self.windows and wear_per_kwh == self._wear_per_kwh:
            return self._discharged_kwh
        plan = self.outlook.plan(replace(self.prices, wear_per_kwh=wear_per_kwh), self.caps)
        return self.outlook.tried(plan).books[:, DISCHARGED]

    def refine(self, is_rough: bool) -> None:
        """The dearest window first, with the cheaper ones as low as it leaves them. Then the dearest alone."""
        searches: list[tuple[int, list[int]]] = [(window, []) for window in self.windows[:SEARCHED_ALONE]]
        if len(self.windows) > 1:
            searches.insert(0, (self.windows[0], self.windows[1:]))
        for window, followers in searches[:1] if is_rough else searches:
            self._search_window(window, followers, ROUGH_STEPS if is_rough else GOLDEN_STEPS)

    def settle(self) -> None:
        """The cheapest caps may leave no room to charge for a scheduled cut, which comes first."""
        if self.windows:
            shifts_kw = self.outlook.lowest_shifts_kw(self.uncapped, self.caps, self.top_kw)
            self.caps, self.is_tight = self.caps + np.maximum(shifts_kw, 0), shifts_kw > -TIGHT * self.top_kw

    def carried_to(self, other: Foresight) -> Array:
        """The caps, raised as far as another year needs, and lowered too if they were tight."""
        if not self.windows or other is self.outlook:
            return self.caps
        caps, factor = self.caps * other.year.demand_factor, max(other.year.demand_factor, 1)
        shifts_kw = other.lowest_shifts_kw(self.uncapped, caps, self.top_kw * factor)
        return np.maximum(caps + np.where(self.is_tight, shifts_kw, np.maximum(shifts_kw, 0)), self.contract_kw)

    def _find_likeliest(self) -> None:
        """The first and the last shave nothing, but the last keeps the battery's charging from setting a new peak."""
        uncapped, self.contract_kw = self.uncapped, self.prices.floor_kw
        self.idle_kw = np.array([_month_peaks(self.peak_kw * hours) for hours in self.prices.in_window])
        if self.prices.is_remembered.any():
            self.prices = self.prices.under_ratchet(np.minimum(self._tightened(uncapped, self.windows), self.idle_kw))
        self._likeliest = [uncapped, self._tightened(uncapped, self.windows)]
        if len(self.windows) > 1:
            self._likeliest.append(self._tightened(uncapped, self.windows, together=True))
        self._likeliest.append(np.where(self.is_charged, np.maximum(self.idle_kw, self.prices.floor_kw), inf))

    def _search_window(self, window: int, followers: list[int], steps: int) -> None:
        """Holding a cap can cost more than it saves: in dear energy, or in what it leaves for the other caps."""
        start, costs = self.caps.copy(), self.costs
        start[followers] = inf

        def cost_at(cap_kw: Array) -> Array:
            caps = start.copy()
            caps[window] = np.where(self.is_charged[window], cap_kw, inf)
            return self._try(self._tightened(caps, followers))

        cost_at(start[window] + PROBE * self.top_kw)
        if (costs - self.costs).sum() > self._least_gain:
            low_kw = np.minimum(self._tightened(start, [window])[window], self.top_kw)
            _golden_section(cost_at, low_kw, np.maximum(self.idle_kw[window], low_kw), steps)

    def _tightened(self, caps: Array, windows: list[int], together: bool = False) -> Array:
        """With these windows' caps as low as the battery can hold: one after another, or all at one level."""
        caps, half_kw = caps.copy(), self.top_kw / 2
        for group in [windows] if together else [[window] for window in windows]:
            caps[group], moving = inf, self.uncapped.copy()
            moving[group] = np.where(self.is_charged[group], half_kw, inf)
            shifts_kw = self.outlook.lowest_shifts_kw(caps, moving, half_kw)
            caps[group] = np.maximum(moving[group] + shifts_kw, self.prices.floor_kw[group])
        return caps

    def _try(self, caps: Array) -> Array:
        """Each month's cost. The caps are kept for any month in which they are the best yet."""
        prices, run = self.prices, self.outlook.tried(self.outlook.plan(self.prices, caps))
        costs = month_sums(run.imported_kw * prices.buy_per_kwh - run.offered_kw * prices.sell_per_kwh)
        costs += run.books[:, DISCHARGED] * self._wear_per_kwh
        for window in self.windows:
            peak_kw = _month_peaks(run.peak_import_kw * prices.in_window[window])
            costs += prices.window_per_kw[window] * np.maximum(peak_kw, prices.floor_kw[window])
        is_better = costs < self.costs
        self.caps, self.costs = np.where(is_better, caps, self.caps), np.minimum(costs, self.costs)
        self._discharged_kwh = np.where(is_better, run.books[:, DISCHARGED], self._discharged_kwh)
        return costs


def _month_peaks(power_kw: Array) -> Array:
    return np.maximum.reduceat(power_kw, FIRST_HOURS)


def _golden_section(cost_at: Callable[[Array], Array], low: Array, high: Array, steps: int) -> None:
    """Closes in on each month's least cost. `cost_at` keeps the best that it is shown."""
    left, right = high - GOLDEN * (high - low), low + GOLDEN * (high - low)
    left_cost, right_cost = cost_at(left), cost_at(right)
    for _ in range(steps):
        goes_left = left_cost <= right_cost
        low, high = np.where(goes_left, low, left), np.where(goes_left, right, high)
        new = np.where(goes_left, high - GOLDEN * (high - low), low + GOLDEN * (high - low))
        cost = cost_at(new)
        left, right = np.where(goes_left, new, right), np.where(goes_left, left, new)
        left_cost, right_cost = np.where(goes_left, cost, right_cost), np.where(goes_left, left_cost, cost)
