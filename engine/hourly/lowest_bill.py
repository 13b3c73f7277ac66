"""Plans that run a battery for the lowest bill in any year, or none where self-consumption does as well.

A plan takes far longer to make than a year does to run. So plans are made for a few model years, whose array, demand
and battery are round multiples of the first year's, and each real year's is read off between those around it. A blend
of plans that can be held can itself be held.
"""

from bisect import bisect
from dataclasses import replace
from functools import lru_cache
from math import log
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, ratio
from engine.hourly.books import columns
from engine.hourly.caps import CapSearch
from engine.hourly.compiling import compiled
from engine.hourly.cycling import Wear
from engine.hourly.dispatch import run_year
from engine.hourly.outlook import Forecast, Foresight, shuffled
from engine.hourly.quantities import DISCHARGED, SELF_CONSUMPTION, Conditions, Plan, Ratings, Run, State, Year
from engine.months import FIRST_HOURS, HOURS
from engine.plant.equipment import Plant
from engine.study.types.fields import MAX_YEARS
from engine.tariff.signals import Pricing, Signals

# Model years are a quarter apart near the first year, and ever further apart beyond it.
MULTIPLES = [1.25 ** (step * (abs(step) + 1) / 2) for step in range(-20, 21)]
EXPORT_STEP = 1.25  # between the model years' export prices, where those drift away from the others
EXPORT_STEPS = 12
# A plan must save more than this many full charges at the dearest price, since the charge with which a year opens
# and closes could explain that much.
LEAST_LEAD = 2.0
CLEAR_LEAD = 10.0  # beyond this, it is not measured again in other years with the same prices


class ModelYear(NamedTuple):
    plan: Plan
    prices: Signals
    lead: float  # over self-consumption, in full charges at the dearest price
    rehearsal: Plan  # the plan itself, unless hourly prices had to be shuffled for it


class Planner:
    def __init__(
        self,
        plant: Plant,
        ratings: Ratings,
        first: Year,
        pricing: Pricing,
        wear: Wear | None,
        month_used: Array,
        is_rough: bool,
    ) -> None:
        """`first` is the first year, with any power cuts. Without `wear`, cycling adds nothing to the costs."""
        assert plant.grid
        self._ratings, self._pricing, self._wear, self._month_used = ratings, pricing, wear, month_used
        self._is_rough = is_rough
        self._is_scheduled = plant.grid.cuts.is_scheduled if plant.grid.cuts else np.zeros(HOURS, bool)
        self._knows_future = plant.grid.knows_future
        self._first = first if self._knows_future else shuffled(first)
        self._known_pricing = pricing if self._knows_future or is_rough else pricing.shuffled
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
            may_export=self._known_pricing.may_export(conditions.terms),
            capacity_kwh=self._first.capacity_kwh * conditions.capacity,
            set_point_kwh=self._first.set_point_kwh * conditions.capacity,
            array_factor=float(conditions.array),
            demand_factor=float(conditions.demand),
        )

    def rehearsed(self, conditions: Conditions, state: State) -> Run:
        """Tells the next year nothing of the order of this one's days, which are the same as its own."""
        plan = self._model_year(_first_like(conditions, self._pricing)).rehearsal
        return run_year(self._ratings, self._known_year(conditions), plan, state, FIRST_HOURS)

    def plan(self, conditions: Conditions) -> Plan:
        (first, first_weight), *others = [(year.plan, weight) for year, weight in self._around(conditions)]
        if not others:
            return first
        levels_kwh, caps_kw = first.levels_kwh * first_weight, first.caps_kw * first_weight
        for other, weight in others:
            _add_share(levels_kwh, other.levels_kwh, weight)
            caps_kw += other.caps_kw * weight
        return Plan(levels_kwh, caps_kw, first.windows)

    def _around(self, conditions: Conditions) -> list[tuple[ModelYear, float]]:
        around = _model_years_around(conditions)
        if self._is_rough:  # so few years are run that each is best planned for itself
            sizes = {name: getattr(conditions, name) for name in ("array", "demand", "capacity")}
            around = [(around[0][0]._replace(**sizes), 1.0)]
        return [(self._model_year(each), weight) for each, weight in around]

    def _does_better(self, conditions: Conditions) -> bool:
        """Only foresight may try the real year, which it does for as many as one life can have."""
        around = self._around(conditions)
        lead = sum(year.lead * weight for year, weight in around)
        may_try = self._knows_future and not self._is_rough and len(self._verdicts) < MAX_YEARS
        if may_try and not self._is_clear(lead) and any(year.lead > LEAST_LEAD for year, _weight in around):
            lead = self._lead(conditions, self.plan(conditions), around[0][0].prices.dearest_per_kwh)
        return lead > LEAST_LEAD

    def _is_clear(self, lead: float) -> bool:
        return lead > CLEAR_LEAD and self._pricing.is_linear

    def _model_year(self, conditions: Conditions) -> ModelYear:
        if conditions not in self._model_years:
            self._model_years[conditions] = self._planned(conditions)
        return self._model_years[conditions]

    def _planned(self, conditions: Conditions) -> ModelYear:
        first = _first_like(conditions, self._pricing)
        if first not in self._searches:
            self._searches[first] = self._searched(first)
        search = self._searches[first]
        outlook = search.outlook if conditions == first else self._outlook(conditions)
        caps, known = search.carried_to(outlook), search.prices
        if conditions != first:
            like = self._model_year(first)
            if conditions.terms == first.terms and (self._is_rough or self._is_clear(like.lead)):
                return like._replace(plan=outlook.plan(like.prices, caps))
            known = replace(_signals(self._known_pricing, conditions, outlook), wear_per_kwh=known.wear_per_kwh)
        rehearsal = outlook.plan(known, caps)
        lead = self._lead(conditions, rehearsal, known.dearest_per_kwh)
        if self._known_pricing is self._pricing:
            return ModelYear(rehearsal, known, lead, rehearsal)
        prices = replace(_signals(self._pricing, conditions, outlook), wear_per_kwh=known.wear_per_kwh)
        return ModelYear(outlook.plan(prices, caps), prices, lead, rehearsal)

    def _searched(self, conditions: Conditions) -> CapSearch:
        """The caps, and the price that is put on wear."""
        outlook = self._outlook(conditions)
        search = CapSearch(outlook, _signals(self._known_pricing, conditions, outlook))
        if self._wear:
            wear_per_kwh = self._wear.price(lambda price: float(self._month_used @ search.discharged_kwh_at(price)))
            if np.any(wear_per_kwh):
                search.heed_wear(wear_per_kwh)
        search.refine(self._is_rough)
        search.settle()
        return search

    def _discharged_kwh(self, run: Run) -> float:
        return float(self._month_used @ run.books[:, DISCHARGED])

    def _outlook(self, conditions: Conditions) -> Foresight:
        kind = Foresight if self._knows_future else Forecast
        return kind(self._ratings, self._known_year(conditions), self._is_scheduled, self._pricing.in_window)

    def _lead(self, conditions: Conditions, plan: Plan, dearest_per_kwh: float) -> float:
        """What the plan saves over self-consumption: on the full bill, in wear and in power cuts."""
        year, pricing = self._known_year(conditions), self._known_pricing
        full = State(float(year.capacity_kwh[0]))
        runs = [run_year(self._ratings, year, each, full, FIRST_HOURS) for each in (SELF_CONSUMPTION, plan)]
        load_kw = year.ac_kw * year.demand_factor * year.is_grid_up
        metered = [(run.imported_kw, run.offered_kw) for run in runs]
        peaks_kw = [run.peak_import_kw for run in runs] if len(year.peak_ratio) else None
        costs = pricing.bills(conditions.terms, load_kw, metered, peaks_kw)
        if self._wear:
            costs += [self._wear.cost(self._discharged_kwh(run)) for run in runs]
        if conditions.has_cuts:
            flows = columns(np.array([self._month_used @ run.books for run in runs]))
            costs += pricing.cost_of_cuts(flows.fuel, flows.unmet_kwh, dearest_per_kwh)
        rounding = 1e-9 * np.abs(costs).max()
        return float(ratio(costs[0] - costs[1], year.capacity_kwh.max() * dearest_per_kwh + rounding))


@compiled
def _add_share(total: Array, part: Array, share: float) -> None:
    """In one pass, where numpy takes two."""
    for row in range(total.shape[0]):
        for column in range(total.shape[1]):
            total[row, column] += part[row, column] * share


def _signals(pricing: Pricing, conditions: Conditions, outlook: Foresight) -> Signals:
    return pricing.signals(conditions.terms, outlook.hours.load_kw * outlook.year.is_grid_up, *outlook.idle_kw()[:2])


def _first_like(conditions: Conditions, pricing: Pricing) -> Conditions:
    """The model year whose caps these conditions start from: the first, but for what has since come to an end."""
    terms = pricing.terms_in(1)._replace(has_export_ended=conditions.terms.has_export_ended)
    return _model_years_around(Conditions(has_cuts=conditions.has_cuts, terms=terms))[0][0]


def _between_multiples(factor: float) -> tuple[float, float, float]:
    """The multiples below and above it, and how far it is from the one to the other."""
    above = min(max(bisect(MULTIPLES, factor), 1), len(MULTIPLES) - 1)
    low, high = MULTIPLES[above - 1], MULTIPLES[above]
    return (high, high, 0.0) if factor >= high else (low, high, max(factor - low, 0.0) / (high - low))


@lru_cache(maxsize=4)
def _model_years_around(conditions: Conditions) -> list[tuple[Conditions, float]]:
    """Up to four, with weights that add up to 1 and blend them into these conditions."""
    steps = min(max(round(log(conditions.terms.export_factor, EXPORT_STEP)), -EXPORT_STEPS), EXPORT_STEPS)
    terms = conditions.terms._replace(export_factor=EXPORT_STEP**steps)
    places = [_between_multiples(factor) for factor in (conditions.array, conditions.demand, conditions.capacity)]
    # Each model year has one more of the three at the multiple above, and the nearest to it goes first.
    around, left = [], 1.0
    for share in sorted({0.0, *(beyond for _low, _high, beyond in places)}, reverse=True):
        array, demand, capacity = [high if beyond > share else low for low, high, beyond in places]
        around.append((Conditions(array, demand, capacity, conditions.has_cuts, terms=terms), left - share))
        left = share
    return around
