"""A study's yearly output with other sunshine, demand and prices, read off a few whole lives."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from engine.arrays import Array, weights_between
from engine.billing import Billing
from engine.economics.output import Output
from engine.economics.risk.sensitivity import range_of
from engine.hourly.life import HourlyLife
from engine.model import Model
from engine.plant.account import Life
from engine.search.cross import Pair, runs_for
from engine.study import Study
from engine.study.prices import electricity_prices, export_prices, scaled
from engine.tariff.billed_years import BilledYears
from engine.tariff.prices import Prices
from engine.tariff.rates import Rates

_STEP = -0.1  # of a price
_LEVELS_BEYOND = 3  # on each side, for the demands that only a changed growth reaches


class Outputs:
    """Each life has the sunshine and the demand at one level throughout, and is run when it is first needed.

    A changed growth is a level of demand that differs from year to year, so each year is read off on its own.
    """

    def __init__(self, model: Model) -> None:
        self.model, risk = model, model.study.risk
        self.sunshine = _levels(range_of(model.study, "sunshine"), risk.span)
        self.demand = self._demand_levels()
        self._at_demand = {1.0: model}
        self._stepped = _stepped_prices(model.study)
        self._known = {(1.0, 1.0): self._figures(model, model.life)}
        self._estimates: dict[Pair, Array] = {}

    def at(self, sunshine: Array, demand: Array, growth: Array, prices: Mapping[str, Array]) -> Output:
        """For columns of multipliers. Under a tariff, those of the prices move the bills."""
        figures, count = self._read_off(sunshine, demand, growth), len(self.model.output.rows)
        output = self.model.output.with_rows(figures[:count])
        for name, (saving, exports) in zip(
            self._stepped, figures[count:].reshape(-1, 2, *figures.shape[1:]), strict=True
        ):
            steps = (prices.get(name, 1.0) - 1) / _STEP
            output = replace(
                output,
                bill_saving=output.bill_saving + steps * saving,
                export_income=output.export_income + steps * exports,
            )
        return output

    def _read_off(self, sunshine: Array, demand: Array, growth: Array) -> Array:
        by_sunshine = _weights(sunshine, self.sunshine)
        # Without growth, each case has one level of demand in all its years.
        grows = bool(self.model.trend.demand_growth) and not (growth == 1).all()
        by_demand = _weights(demand * self._regrown(growth) if grows else demand, self.demand)
        # A life is needed only if some case lies next to both its sunshine and its demand.
        pairs = {(sun, level): by_sunshine[sun] * by_demand[level] for sun, level in product(by_sunshine, by_demand)}
        weights = {pair: weight for pair, weight in pairs.items() if weight.any()}
        lives = np.array([self._estimate(pair) for pair in weights])
        if not grows:
            return np.hstack(list(weights.values())) @ lives.swapaxes(0, 1)
        # For each year, the cases' weights of each pair of levels, times those pairs' figures in that year.
        return np.einsum("pcy,pfy->fcy", np.array(list(weights.values())), lives, optimize=True)

    def _estimate(self, pair: Pair) -> Array:
        if pair not in self._estimates:
            runs = runs_for(pair, self._knots())
            lives = np.array([self._life(*run) for run in runs])
            figures = np.tensordot(list(runs.values()), lives, axes=1)
            # So that a flow which has fallen to nothing does not turn negative.
            self._estimates[pair] = np.maximum(figures, np.minimum(lives.min(axis=0), 0))
        return self._estimates[pair]

    def _knots(self) -> tuple[list[float], list[float]]:
        """The levels at which sunshine and demand are run together.

        All of them, where lives are quick or a table shows the two. Otherwise the ends of their ranges.
        """
        risk, sunshine, demand = self.model.study.risk, self.sunshine.tolist(), self.demand.tolist()
        if not self.model.is_hourly or risk.against in ("sunshine", "demand", "demand_growth"):
            return sunshine, demand
        reach = max(risk.ranges.demand, risk.span)
        return [sunshine[0], 1, sunshine[-1]], sorted({demand[0], 1 - reach, 1, 1 + reach, demand[-1]})

    def _life(self, sunshine: float, demand: float) -> Array:
        if demand not in self._at_demand:
            self._at_demand[demand] = self.model.with_demand_at(demand)
        if (sunshine, demand) not in self._known:
            model = self._at_demand[demand]
            life = model.life_of(model.plant, replace(model.trend, sunshine=sunshine))
            self._known[sunshine, demand] = self._figures(model, life)
        return self._known[sunshine, demand]

    def _figures(self, model: Model, life: Life) -> Array:
        """The output's rows, then what a step in each price adds to the saving and to the part of it from exports."""
        if not (isinstance(life, HourlyLife) and self._stepped):
            return _as_array(model.output_of(life))
        bills = model.billing.bills(life.stepped)
        own, added = bills.savings, []
        for study, prices in self._stepped.values():
            if np.array_equal(prices.rates.period_of_slot, bills.rates.period_of_slot):
                moved = BilledYears.of(prices, bills.usage_without, bills.usage_with).savings
            else:  # two periods were alike only at the stated prices
                moved = Billing(study, model.demand, life.simulation.cuts, model.today).bills(life.stepped).savings
            added += [moved.total - own.total, moved.from_exports - own.from_exports]
        output = Output.of(life.years, life.battery_wear, model.base_years_beside(life), own)
        return np.vstack([_as_array(output), np.pad(added, ((0, 0), (1, 0)))])

    def _regrown(self, growth: Array) -> Array:
        """Each year's demand at this multiple of the stated growth, against the stated. From year 0."""
        trend = self.model.trend
        ages = np.maximum(np.arange(trend.life_years + 1) - 1, 0)
        return ((1 + trend.demand_growth * growth) / (1 + trend.demand_growth)) ** ages

    def _demand_levels(self) -> Array:
        risk = self.model.study.risk
        near = _levels(risk.ranges.demand, risk.span)
        reach = max(risk.ranges.demand_growth, risk.span)
        regrown = self._regrown(np.array([[1 - reach], [1 + reach]]))
        lower = near[0] * np.geomspace(1, regrown.min(), _LEVELS_BEYOND + 1)
        higher = near[-1] * np.geomspace(1, regrown.max(), _LEVELS_BEYOND + 1)
        return np.unique([*lower, *near, *higher])


def _stepped_prices(study: Study) -> dict[str, tuple[Study, Prices]]:
    """Under a tariff, with each price moved by a step. Short of a minimum charge, bills follow in proportion."""
    kinds = {"energy_price": electricity_prices(study), "export_price": export_prices(study)}
    studies = {
        name: study.with_inputs(scaled(prices, 1 + _STEP))
        for name, prices in kinds.items()
        if prices and study.uses_tariff
    }
    return {name: (each, Prices(Rates(each))) for name, each in studies.items()}


def _levels(spread: float, span: float) -> Array:
    """Those of the tornado's ends and the tables' steps, so that these are exact."""
    reach = np.array([spread, span / 2, span])
    return np.unique([1, *(1 - reach), *(1 + reach)])


def _weights(factors: Array, levels: Array) -> dict[float, Array]:
    """Of each level that any of the factors lies next to."""
    weights = weights_between(levels, factors)
    return {level: weight for level, weight in zip(levels.tolist(), weights, strict=True) if weight.any()}


def _as_array(output: Output) -> Array:
    return np.array(output.rows)
