"""A study's yearly output with other sunshine, demand and prices, read off a few whole lives."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import product
from math import ceil, inf, log

import numpy as np

from engine.arrays import Array
from engine.billing import Billing
from engine.economics.output import Output
from engine.economics.risk.sensitivity import STEPS, range_of
from engine.hourly.life import HourlyLife
from engine.model import Model
from engine.plant.account import Life
from engine.search.cross import Pair, runs_for
from engine.study import Study
from engine.study.prices import electricity_prices, export_prices
from engine.tariff.billed_years import BilledYears
from engine.tariff.prices import Prices
from engine.tariff.rates import Rates

_SIDES = np.array([-1, 1])
_STEP = -0.1  # of a price
_WIDEST_GAP = log(1.45)  # between two levels that are run
_MOST_GAPS = 4  # on either side of a range's end
_NEAR = 0.25  # of a gap: the curve may be followed so far beyond it, and a level so near it says too little of its bend


class Outputs:
    """Each life has the sunshine and the demand at one level throughout, and is run when it is first needed.

    A changed growth is a level of demand that differs from year to year, so each year is read off on its own.
    """

    def __init__(self, model: Model, with_demand_typed: Callable[[float], Model | None]) -> None:
        """The tornado runs the ends of the demand's range as they would be typed, and those lives serve here too."""
        self.model, self._with_demand_typed, risk = model, with_demand_typed, model.study.risk
        self._sunshine_range, self._demand_range = range_of(model.study, "sunshine"), risk.ranges.demand
        self._shows_both = risk.against in ("sunshine", "demand", "demand_growth")  # in one table
        # Where the supply can fall short, or goes by months, the output has corners that a curve would cut.
        self._is_smooth = model.is_hourly and (model.study.has_grid or model.study.has_genset)
        growth_reach = max(risk.ranges.demand_growth, risk.span)
        self.sunshine = self._levels(self._sunshine_range, np.ones(1))
        self.demand = self._levels(self._demand_range, self._regrown(1 + _SIDES[:, None] * growth_reach))
        self._at_demand = {1.0: model}
        self._stepped = _stepped_prices(model.study)
        self._known: dict[Pair, Array] = {}
        self._estimates: dict[Pair, Array] = {}

    def at(self, factors: Mapping[str, Array]) -> Output:
        """For columns of multipliers, by input name. Under a tariff, those of the prices move the bills."""
        figures, count = self._read_off(factors), len(self.model.output.rows)
        output, added = self.model.output.with_rows(figures[:count]), figures[count:]
        for name, saving, exports in zip(self._stepped, added[::2], added[1::2], strict=True):
            steps = (factors.get(name, 1.0) - 1) / _STEP
            output = replace(
                output,
                bill_saving=output.bill_saving + steps * saving,
                export_income=output.export_income + steps * exports,
            )
        return output

    def _levels(self, spread: float, regrown: Array) -> Array:
        """The ends of the range, so that the tornado is exact, and as few others as span every case."""
        span = self.model.study.risk.span
        farthest = (1 + _SIDES * max(spread, span)) * [regrown.min(), regrown.max()]
        levels = [1.0] if self._is_smooth and not self._shows_both else list(1 + STEPS * span)  # the tables'
        for end, far in zip(1 + _SIDES * spread, farthest, strict=True):
            is_covered = abs(far - end) <= _NEAR * min(spread, _WIDEST_GAP)
            levels += _steps(1, end) + ([] if is_covered else _steps(end, far))
        return np.unique(levels)

    def _read_off(self, factors: Mapping[str, Array]) -> list[Array]:
        """Each figure, with a row for each case unless it is the same in all."""
        stated = np.ones_like(next(iter(factors.values())))
        sunshine, demand = factors.get("sunshine", stated), factors.get("demand", stated)
        if "demand_growth" in factors:  # or each case has one level of demand in all its years
            demand = demand * self._regrown(factors["demand_growth"])
        suns, by_sunshine = _weights(sunshine.T, self.sunshine)
        levels, by_demand = _weights(demand.T, self.demand)
        lives = np.array([self._estimate(pair) for pair in product(suns, levels)])
        weights = (by_sunshine[:, None] * by_demand).reshape(len(lives), -1, len(stated))
        figures, varies = list(lives[0]), (lives != lives[0]).any(axis=(0, 2))
        # By pair of levels, year and case, times those pairs' figures in that year.
        read = np.einsum("pyc,pfy->fcy", weights, lives[:, varies], optimize=True)
        for place, figure in zip(np.flatnonzero(varies), read, strict=True):
            # A flow that has fallen to nothing does not turn negative.
            figures[place] = np.maximum(figure, 0 if lives[:, place].min() >= 0 else -inf, order="C")
        return figures

    def _estimate(self, pair: Pair) -> Array:
        if pair not in self._estimates:
            runs = runs_for(pair, self._knots())
            lives = np.array([self._life(*run) for run in runs])
            figures = np.tensordot(list(runs.values()), lives, axes=1)
            self._estimates[pair] = np.maximum(figures, np.minimum(lives.min(axis=0), 0))
        return self._estimates[pair]

    def _knots(self) -> tuple[list[float], list[float]]:
        """The levels at which sunshine and demand are run together."""
        if self._shows_both:
            return self.sunshine.tolist(), self.demand.tolist()
        halfway = [] if self._is_smooth else (1 + _SIDES * self.model.study.risk.span / 2).tolist()
        return sorted({*_ends(self._sunshine_range), *halfway}), sorted({*_ends(self._demand_range), *halfway})

    def _model_at(self, demand: float) -> Model:
        if demand not in self._at_demand:
            end = min(_ends(self._demand_range), key=lambda end: abs(end - demand))
            if end == 1 or not (typed := self._with_demand_typed(end)):
                self._at_demand[demand] = self.model.with_demand_at(demand)
            else:
                self._at_demand[demand] = typed if demand == end else typed.with_demand_at(demand / end)
        return self._at_demand[demand]

    def _life(self, sunshine: float, demand: float) -> Array:
        if (sunshine, demand) not in self._known:
            model = self._model_at(demand)
            life = model.life if sunshine == 1 else model.life_of(model.plant, replace(model.trend, sunshine=sunshine))
            self._known[sunshine, demand] = self._figures(model, life)
        return self._known[sunshine, demand]

    def _figures(self, model: Model, life: Life) -> Array:
        """The output's rows, then what a step in each price adds to the saving and to the part of it from exports."""
        if not (isinstance(life, HourlyLife) and self._stepped):
            return np.array(model.output_of(life).rows)
        bills = model.billing.bills(life.stepped)
        own, added = bills.savings, []
        for study, prices in self._stepped.values():
            if np.array_equal(prices.rates.period_of_slot, bills.rates.period_of_slot):
                moved = BilledYears.of(prices, bills.usage_without, bills.usage_with).savings
            else:  # two periods were alike only at the stated prices
                moved = Billing(study, model.demand, life.simulation.cuts, model.today).bills(life.stepped).savings
            added += [moved.total - own.total, moved.from_exports - own.from_exports]
        output = Output.of(life.years, life.battery_wear, model.base_years_beside(life), own)
        return np.vstack([output.rows, np.pad(added, ((0, 0), (1, 0)))])

    def _regrown(self, growth: Array) -> Array:
        """Each year's demand at this multiple of the stated growth, against the stated. From year 0."""
        trend = self.model.trend
        ages = np.maximum(np.arange(trend.life_years + 1) - 1, 0)
        return ((1 + trend.demand_growth * growth) / (1 + trend.demand_growth)) ** ages


def _stepped_prices(study: Study) -> dict[str, tuple[Study, Prices]]:
    """Under a tariff, with each price moved by a step. Short of a minimum charge, bills follow in proportion."""
    kinds = {"energy_price": electricity_prices(study), "export_price": export_prices(study)}
    studies = {
        name: study.with_inputs({key: price * (1 + _STEP) for key, price in prices.items()})
        for name, prices in kinds.items()
        if prices and study.uses_tariff
    }
    return {name: (each, Prices(Rates(each))) for name, each in studies.items()}


def _ends(spread: float) -> list[float]:
    return sorted({1 - spread, 1.0, 1 + spread})


def _steps(start: float, end: float) -> list[float]:
    """Levels in even ratios, after `start` and as far as `end`."""
    count = min(ceil(abs(log(end / start)) / _WIDEST_GAP), _MOST_GAPS)
    return list(np.geomspace(start, end, count + 1)[1:])


def _weights(factors: Array, levels: Array) -> tuple[list[float], Array]:
    """The levels that count for any of the factors, since only their lives need be run, and their weights."""
    weights = curve_weights(levels, factors)
    counts = (weights != 0).any(axis=(1, 2))
    return levels[counts].tolist(), weights if counts.all() else weights[counts]


def curve_weights(known: Array, wanted: Array) -> Array:
    """A row for each known point, with its weight at each wanted one.

    Between two points the curve is a parabola through both. It goes on beyond the first and the last.
    """
    if len(known) == 1:
        return np.ones((1, *wanted.shape))
    gaps = np.diff(known)
    crossed = (wanted.ravel() - known[:-1, None]) / gaps[:, None]  # the share of each gap that lies below each point
    np.maximum(crossed[1:], 0, out=crossed[1:])
    np.minimum(crossed[:-1], 1, out=crossed[:-1])
    bends = np.array([_bend(known.tolist(), gap) for gap in range(len(gaps))]).T * gaps**2
    weights = np.diff(np.eye(len(known))) @ crossed + bends @ (crossed * (crossed - 1))
    weights[0] += 1
    return weights.reshape(len(known), *wanted.shape)


def _bend(known: list[float], gap: int) -> list[float]:
    """Each point's weight in the x² term across this gap: the mean of the parabolas with a neighbour on either side."""
    low, high = known[gap : gap + 2]
    below = [each for each in known if each < low - _NEAR * (high - low)]
    above = [each for each in known if each > high + _NEAR * (high - low)]
    neighbours, weights = below[-1:] + above[:1], dict.fromkeys(known, 0.0)
    for neighbour in neighbours:
        for point, first, second in ((low, high, neighbour), (high, low, neighbour), (neighbour, low, high)):
            weights[point] += 1 / ((point - first) * (point - second) * len(neighbours))
    return list(weights.values())
