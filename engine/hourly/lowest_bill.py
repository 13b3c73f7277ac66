"""Plans that run a battery for the lowest bill in any year, or none where self-consumption does as well.

A plan takes far longer to make than a year does to run. So plans are made for a few model years, whose array, demand
and battery are round multiples of the first year's, and each real year's is read off between those around it. A blend
of plans that can be held can itself be held.
"""

from functools import lru_cache
from math import log
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, ratio
from engine.hourly.books import columns
from engine.hourly.caps import CapSearch
from engine.hourly.dispatch import run_year
from engine.hourly.outlook import Forecast, Foresight, shuffled
from engine.hourly.quantities import SELF_CONSUMPTION, Conditions, Plan, Ratings, Run, State, Year
from engine.months import FIRST_HOURS, HOURS
from engine.plant.equipment import Plant
from engine.study.fields import MAX_YEARS
from engine.tariff.signals import Pricing, Signals

# Model years are a quarter apart near the first year, and ever further apart beyond it.
_STEPS = np.arange(-20, 21)
MULTIPLES = 1.25 ** (_STEPS * (np.abs(_STEPS) + 1) / 2)
EXPORT_STEP = 1.25  # between the model years' export prices, where those drift away from the others
EXPORT_STEPS = 12
# A plan must save more than this many full charges at the dearest price, since the charge with which a year opens
# and closes could explain that much.
LEAST_LEAD = 2.0


class ModelYear(NamedTuple):
    plan: Plan
    dearest_per_kwh: float
    lead: float  # over self-consumption, in full charges at that price


class Planner:
    def __init__(
        self, plant: Plant, ratings: Ratings, first: Year, pricing: Pricing, month_used: Array, is_rough: bool
    ) -> None:
        """`first` is the first year, with any power cuts."""
        assert plant.grid
        self._plant, self._ratings, self._pricing, self._month_used = plant, ratings, pricing, month_used
        self._is_rough = is_rough
        self._is_scheduled = plant.grid.cuts.is_scheduled if plant.grid.cuts else np.zeros(HOURS, bool)
        self._knows_future = plant.grid.knows_future
        self._first = first if self._knows_future else shuffled(first)
        self._model_years: dict[Conditions, ModelYear] = {}
        self._searches: dict[Conditions, CapSearch] = {}
        self._verdicts: dict[Conditions, bool] = {}

    def is_followed(self, conditions: Conditions) -> bool:
        if conditions not in self._verdicts:
            self._verdicts[conditions] = self._does_better(conditions)
        return self._verdicts[conditions]

    def _known_year(self, conditions: Conditions) -> Year:
        """The year as far as the controller may know it."""
        return self._first._replace(
            is_grid_up=self._first.is_grid_up | (not conditions.has_cuts),
            capacity_kwh=self._first.capacity_kwh * conditions.capacity,
            set_point_kwh=self._first.set_point_kwh * conditions.capacity,
            array_factor=float(conditions.array),
            demand_factor=float(conditions.demand),
        )

    def rehearsed(self, conditions: Conditions, state: State) -> Run:
        """Tells the next year nothing of the order of this one's days, which are the same as its own."""
        return run_year(self._ratings, self._known_year(conditions), self.plan(conditions), state, FIRST_HOURS)

    def plan(self, conditions: Conditions) -> Plan:
        around = [(self._model_year(each).plan, weight) for each, weight in _model_years_around(conditions)]
        (first, first_weight), *others = around
        blended = [part * first_weight for part in first[:-1]]
        for other, weight in others:
            for total, part in zip(blended, other, strict=False):
                total += part * weight
        return Plan._make([*blended, first.in_window])

    def _does_better(self, conditions: Conditions) -> bool:
        """Only foresight may try the real year, which it does for as many as one life can have."""
        around = [(self._model_year(each), weight) for each, weight in _model_years_around(conditions)]
        lead = sum(year.lead * weight for year, weight in around)
        may_try = self._knows_future and not self._is_rough and len(self._verdicts) < MAX_YEARS
        if may_try and any(year.lead > LEAST_LEAD for year, _weight in around):
            lead = self._lead(conditions, self.plan(conditions), around[0][0].dearest_per_kwh)
        return lead > LEAST_LEAD

    def _model_year(self, conditions: Conditions) -> ModelYear:
        if conditions not in self._model_years:
            self._model_years[conditions] = self._planned(conditions)
        return self._model_years[conditions]

    def _planned(self, conditions: Conditions) -> ModelYear:
        first = _first_like(conditions, self._pricing)
        if first not in self._searches:
            outlook = self._outlook(first)
            self._searches[first] = CapSearch(outlook, self._prices(first, outlook), self._is_rough)
        search = self._searches[first]
        if conditions == first:
            outlook, prices = search.outlook, search.prices
        else:
            outlook = self._outlook(conditions)
            if self._is_rough and conditions.terms == first.terms:  # the first year's prices and lead will do
                return self._model_year(first)._replace(plan=outlook.plan(search.prices, search.carried_to(outlook)))
            prices = self._prices(conditions, outlook)
        plan = outlook.plan(prices, search.carried_to(outlook))
        return ModelYear(plan, prices.dearest_per_kwh, self._lead(conditions, plan, prices.dearest_per_kwh))

    def _outlook(self, conditions: Conditions) -> Foresight:
        kind = Foresight if self._knows_future else Forecast
        return kind(self._ratings, self._known_year(conditions), self._is_scheduled, self._pricing.in_window)

    def _prices(self, conditions: Conditions, outlook: Foresight) -> Signals:
        return self._pricing.signals(conditions.terms, outlook.load_kw * outlook.year.is_grid_up, *outlook.idle_kw())

    def _lead(self, conditions: Conditions, plan: Plan, dearest_per_kwh: float) -> float:
        """What the plan saves over self-consumption, on the full bill and in power cuts."""
        year = self._known_year(conditions)
        full = State(float(year.capacity_kwh[0]))
        runs = [run_year(self._ratings, year, each, full, FIRST_HOURS) for each in (SELF_CONSUMPTION, plan)]
        load_kw = year.ac_kw * year.demand_factor * year.is_grid_up
        metered = [(run.imported_kw, run.offered_kw) for run in runs]
        costs = self._pricing.bills(conditions.terms, load_kw, metered, [run.peak_import_kw for run in runs])
        if conditions.has_cuts:
            flows = columns(np.array([self._month_used @ run.books for run in runs]))
            costs += self._pricing.cost_of_cuts(flows.fuel, flows.unmet_kwh, dearest_per_kwh)
        rounding = 1e-9 * np.abs(costs).max()
        return float(ratio(costs[0] - costs[1], year.capacity_kwh.max() * dearest_per_kwh + rounding))


def _first_like(conditions: Conditions, pricing: Pricing) -> Conditions:
    """The model year whose caps these conditions start from: the first, but for what has since come to an end."""
    terms = pricing.terms_in(1)._replace(has_export_ended=conditions.terms.has_export_ended)
    return _model_years_around(Conditions(has_cuts=conditions.has_cuts, terms=terms))[0][0]


@lru_cache(maxsize=4)
def _model_years_around(conditions: Conditions) -> list[tuple[Conditions, float]]:
    """Up to four, with weights that add up to 1 and blend them into these conditions."""
    steps = min(max(round(log(conditions.terms.export_factor, EXPORT_STEP)), -EXPORT_STEPS), EXPORT_STEPS)
    terms = conditions.terms._replace(export_factor=EXPORT_STEP**steps)
    places = np.interp([conditions.array, conditions.demand, conditions.capacity], MULTIPLES, np.arange(len(MULTIPLES)))
    below, beyond = [int(place) for place in places], (places % 1).tolist()
    # Each model year has one more of the three at the multiple above, and the nearest to it goes first.
    around, left = [], 1.0
    for share in sorted({*beyond, 0.0}, reverse=True):
        array, demand, capacity = (
            float(MULTIPLES[low + (past > share)]) for low, past in zip(below, beyond, strict=True)
        )
        around.append((Conditions(array, demand, capacity, conditions.has_cuts, terms=terms), left - share))
        left = share
    return around
