"""What a battery's controller knows of the year to come, and the plan that it makes of that for given caps.

Caps on imports are arrays of windows by months, with a window for each demand charge.
"""

from functools import lru_cache

import numpy as np

from engine.arrays import Array
from engine.hourly.dispatch import run_year
from engine.hourly.looking_ahead import (
    AHEAD_D,
    DAYS,
    idle_kw,
    levels_kwh,
    lowest_in_any_order_kw,
    lowest_in_order_kw,
    needs_in_any_order,
)
from engine.hourly.quantities import DayKinds, Outlook, Plan, Ratings, Run, State, Values, Year
from engine.hourly.rules.windows import lowest_caps_by_month
from engine.months import FIRST_HOURS, HOURS, MONTH_DAYS, MONTH_OF_DAY, WEEKDAY_OF_DAY, shuffled_days
from engine.tariff.signals import Signals

FIRST_DAYS = FIRST_HOURS // 24
# The hours of the year, laid out as in `DayKinds`.
_DAYS_OF_MONTHS = FIRST_DAYS[:, None] + np.minimum(np.arange(DAYS), MONTH_DAYS[:, None] - 1)
_HOURS_OF_MONTHS = 24 * _DAYS_OF_MONTHS[:, None, :] + np.arange(24)[:, None]


class Foresight:
    """It knows each hour's sun and load. It cannot foresee cuts at random, and takes the grid to be up in them."""

    def __init__(self, plant: Ratings, year: Year, is_scheduled: Array, in_window: Array) -> None:
        self.plant, self.year = plant, year
        load_kw = year.ac_kw * year.demand_factor
        rise_kw = load_kw * (year.peak_ratio - 1 if len(year.peak_ratio) else 0)
        self.hours = Outlook(year.array_kw * year.array_factor, load_kw, rise_kw, is_scheduled & ~year.is_grid_up)
        self._windows = (in_window << np.arange(len(in_window), dtype=np.uint8)[:, None]).sum(axis=0, dtype=np.uint8)
        self._day_of_kind, self._kind_of_day = _kinds_of_day(self._windows.tobytes(), bool(self.hours.is_cut.any()))
        self._month_of_kind = MONTH_OF_DAY[self._day_of_kind]
        # Where each hour of each kind of day finds its cap in `lowest_caps_by_month`.
        months, windows = self._month_of_kind[:, None], self._windows.reshape(365, 24)[self._day_of_kind]
        self._place_of_cap = np.ravel_multi_index((months, windows), (12, 2 ** len(in_window)))

    def idle_kw(self) -> tuple[Array, Array, Array]:
        return idle_kw(self.plant, self.hours)

    def plan(self, prices: Signals, caps: Array) -> Plan:
        return Plan(self._levels_kwh(prices, self._by_kind(caps)), caps, self._windows)

    def tried(self, plan: Plan) -> Run:
        """Through the year as it is known, from a full battery."""
        return run_year(self.plant, self.year, plan, State(float(self.year.capacity_kwh[0])), FIRST_HOURS)

    def lowest_shifts_kw(self, fixed: Array, moving: Array, reach_kw: float) -> Array:
        """For each month, the least that can be added to the moving caps, up to `reach_kw` either way."""
        caps_kw = self._by_kind(fixed), self._by_kind(moving)
        return self._lowest_in_order_kw(caps_kw, np.full(12, -reach_kw), reach_kw, np.arange(12))

    def _by_kind(self, caps: Array) -> Array:
        """The lowest cap in each hour of each kind of day."""
        return lowest_caps_by_month(caps).take(self._place_of_cap)

    def _by_hour(self, by_kind: Array) -> Array:
        return by_kind.take(self._kind_of_day, axis=0).ravel()

    def _levels_kwh(self, prices: Signals, cap_kw: Array) -> Array:
        """For caps by kind of day, as the next one takes them too."""
        values, capacity_kwh = _values(self.plant, prices), self.year.capacity_kwh
        return levels_kwh(self.plant, self.hours, values, capacity_kwh, self._by_hour(cap_kw), FIRST_DAYS, AHEAD_D)

    def _lowest_in_order_kw(
        self, caps_kw: tuple[Array, Array], least_kw: Array, reach_kw: float, months: Array
    ) -> Array:
        fixed_kw, moving_kw = map(self._by_hour, caps_kw)
        full_kwh = self.year.capacity_kwh
        return lowest_in_order_kw(self.plant, self.hours, full_kwh, fixed_kw, moving_kw, least_kw, reach_kw, months)


class Forecast(Foresight):
    """It knows what days each month has, but not which comes when. So `year` must be a rehearsal: see `shuffled`.

    It keeps the charge that the hardest of those days would need to hold the caps, and trades with the rest as if
    every day were a fairly hard one, since running short in the dear hours costs more than having charge left over.
    Of hourly prices it knows today's and tomorrow's. Those leave many hours nearly as cheap as the best to make up a
    shortfall in, so with them it expects the mean day.
    """

    def __init__(self, plant: Ratings, year: Year, is_scheduled: Array, in_window: Array) -> None:
        super().__init__(plant, year, is_scheduled, in_window)
        self._expected: dict[float, Outlook] = {}
        is_cut = np.zeros((len(self._day_of_kind), 24), bool)
        day, hour = np.divmod(np.flatnonzero(self.hours.is_cut), 24)
        is_cut[self._kind_of_day[day], hour] = True
        array_kw, load_kw, rise_kw = (hours.take(_HOURS_OF_MONTHS) for hours in self.hours[:3])
        self._days = DayKinds(self._month_of_kind, is_cut, array_kw, load_kw, rise_kw)

    def _levels_kwh(self, prices: Signals, cap_kw: Array) -> Array:
        plant, capacity_kwh = self.plant, self.year.capacity_kwh
        needed_kwh = needs_in_any_order(plant, self._days, capacity_kwh, cap_kw, False)[0].take(
            self._kind_of_day, axis=0
        )
        # A month's last day must also leave what the next month's first will need.
        needed_kwh[FIRST_DAYS - 1] = np.maximum(needed_kwh[FIRST_DAYS - 1], needed_kwh[FIRST_DAYS])
        share, *spans = (1.0, np.arange(365), 1) if prices.are_day_ahead else (0.5, FIRST_DAYS, AHEAD_D)
        if share not in self._expected:
            self._expected[share] = _hardest_days(self.hours, share)
        values, hourly_cap_kw = _values(plant, prices), self._by_hour(cap_kw)
        traded_kwh = levels_kwh(plant, self._expected[share], values, capacity_kwh, hourly_cap_kw, *spans)
        return np.maximum(traded_kwh, needed_kwh.ravel(), out=traded_kwh)

    def lowest_shifts_kw(self, fixed: Array, moving: Array, reach_kw: float) -> Array:
        """The caps must hold on any two days in a row, and all through the rehearsal, which finds a slow drain."""
        caps_kw = self._by_kind(fixed), self._by_kind(moving)
        shifts_kw, may_drain = lowest_in_any_order_kw(
            self.plant, self._days, self.year.capacity_kwh, *caps_kw, reach_kw
        )
        months = np.flatnonzero(may_drain | self._days.is_cut.any())  # a cut may outlast a day
        return self._lowest_in_order_kw(caps_kw, shifts_kw, reach_kw, months) if len(months) else shifts_kw


def shuffled(year: Year) -> Year:
    """With the true order of each month's days lost."""
    days = shuffled_days(year.array_kw, year.ac_kw)
    array_kw, ac_kw, peak_ratio = (
        hours.reshape(365, -1)[days].ravel() for hours in (year.array_kw, year.ac_kw, year.peak_ratio)
    )
    return year._replace(array_kw=array_kw, ac_kw=ac_kw, peak_ratio=peak_ratio)


@lru_cache(maxsize=2)
def _values(plant: Ratings, prices: Signals) -> Values:
    to_ac, to_store = plant.inverter_efficiency, plant.controller_efficiency * plant.store_efficiency
    return Values(
        use=prices.buy_per_kwh * to_ac - prices.wear_per_kwh,
        sale=prices.sell_per_kwh * to_ac - prices.wear_per_kwh,
        pv=prices.sell_per_kwh * (to_ac / to_store),
        grid=prices.buy_per_kwh / (to_ac * to_store),
    )


def _hardest_days(hours: Outlook, share: float) -> Outlook:
    """With every day the mean of that share of its month's days which has the least sun for its load."""
    array_kw, load_kw = hours.array_kw, hours.load_kw
    short_kwh = (load_kw - array_kw).reshape(365, 24).sum(axis=1)
    hardest_first = np.lexsort((-short_kwh, MONTH_OF_DAY))
    counts = (MONTH_DAYS * share).astype(int)
    harder = hardest_first[np.arange(365) - FIRST_DAYS[MONTH_OF_DAY] < counts[MONTH_OF_DAY]]
    sums = (
        np.add.reduceat(kw.reshape(365, 24).take(harder, axis=0), counts.cumsum() - counts)
        for kw in (array_kw, load_kw)
    )
    array_kw, load_kw = ((each / counts[:, None]).repeat(MONTH_DAYS, axis=0).ravel() for each in sums)
    return Outlook(array_kw, load_kw, np.zeros(HOURS), hours.is_cut)


@lru_cache(maxsize=8)
def _kinds_of_day(windows: bytes, has_cuts: bool) -> tuple[Array, Array]:
    """A day of each kind, and each day's kind. Those of a kind share their month and windows.

    Cuts are scheduled for weekdays or weekends, so they part those too.
    """
    by_day = np.frombuffer(windows, np.uint8).reshape(365, 24)
    marks = np.column_stack([MONTH_OF_DAY, has_cuts & (WEEKDAY_OF_DAY > 4), by_day]).astype(np.uint8, order="C")
    _, days, kinds = np.unique(marks.view(f"V{marks.shape[1]}").ravel(), return_index=True, return_inverse=True)
    return days, kinds
