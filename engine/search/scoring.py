"""What a design costs and how reliable it is: from its whole life, or estimated from three of its years."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Array, weights_between
from engine.economics import indicators
from engine.economics.contract.ways import npv_to_size_by
from engine.economics.ledger import ledger_of
from engine.economics.output import Output, Savings
from engine.hourly.life import (
    SteppedYear,
    battery_wear,
    conditions_at,
    conditions_in,
    days_without,
    monthly_accounts,
    step_year,
)
from engine.hourly.quantities import Conditions
from engine.hourly.simulation import EMPTY, Simulation
from engine.model import Model
from engine.plant.account import Account
from engine.plant.assembly import plant_of
from engine.plant.equipment import Plant
from engine.plant.sizes import Sizes
from engine.plant.trend import Trend
from engine.results.years import served_share
from engine.search.space import Design
from engine.study import Study


@dataclass(frozen=True)
class Score:
    served_share: float  # in the worst year up to the horizon
    days_without: float  # in the worst year up to the horizon
    life_cycle_cost: float
    npv: float
    initial_cost: float


# For each year of a plant's life: its account, its battery's wear, its days with an outage and its savings.
Years = tuple[Account, Array, Array, Savings | None]
Run = Callable[[Model, Plant], Years]


def whole_life(model: Model, plant: Plant) -> Years:
    """Exactly as the sheet runs it."""
    life = model.hourly_life_of(plant, model.trend)
    return life.years, life.battery_wear, life.days_without, model.savings_of(life.stepped)


def three_years(model: Model, plant: Plant) -> Years:
    """Or a few more, where the plant is expanded or its power cuts end. The others are read off between them."""
    runs: dict[int, SteppedYear] = {}
    accounts, wears, days = [], np.zeros(0), np.zeros(0)
    for stage, trend, span in model.stages_of(plant):
        simulation = model.simulation(stage, is_rough=True)
        stepped = _telling_years(model.study, simulation, trend, span, wears.tolist())
        its_runs, weights = list(stepped.values()), weights_between(list(stepped), np.array(span))
        accounts.append(monthly_accounts(simulation, its_runs).stacked @ simulation.month_used @ weights)
        wears = np.append(wears, stage.battery_wear(Account.of_rows(accounts[-1]).discharged_kwh))
        days = np.append(days, days_without(simulation, its_runs) @ weights)
        runs |= stepped
    savings = model.savings_of(list(runs.values()), weights_between(list(runs), model.trend.years))
    return Account.of_rows(np.hstack(accounts)), wears, days, savings


def _telling_years(
    study: Study, simulation: Simulation, trend: Trend, span: range, earlier_wear: list[float]
) -> dict[int, SteppedYear]:
    """In order: the first of the span, the hardest up to the horizon, and the last."""
    first, last, wear = span[0], span[-1], 0.0

    def conditions(year: int) -> Conditions:
        return conditions_in(simulation, trend, year, earlier_wear + [wear] * (year - first), study.costs.salvage)

    # The last year counts least, so it serves as the warm-up too.
    stepped = {last: step_year(simulation, conditions_at(simulation, trend, last, 1 - simulation.fade / 2), EMPTY)}
    stepped[first] = step_year(simulation, conditions(first), stepped[last].run.state)
    wear = battery_wear(simulation, stepped[first])
    ahead = [conditions(year) for year in span if year <= max(study.optimiser.horizon_years, first)]
    others = {first + int(np.argmax([each.demand / (each.array * each.capacity**0.5) for each in ahead]))}
    if study.expands:  # such a plant is outgrown, and its shortfall rises in no straight line
        others.add((first + last) // 2)
    if (cuts := simulation.cuts) and first <= cuts.last_year < last:  # nothing can be read off across their end
        others |= {cuts.last_year, cuts.last_year + 1} - {last}
    for year in others - {first}:
        stepped[year] = step_year(simulation, conditions(year), stepped[first].run.state)
    return dict(sorted(stepped.items()))


class Simulated(NamedTuple):
    """All of a design's score that comes before the money."""

    output: Output
    served_share: float
    days_without: float


@dataclass
class Lives:
    """What has been simulated of one study."""

    by_sizes: dict[tuple[Run, tuple[float, ...]], Simulated] = field(default_factory=dict)
    # Those that searches have tried, for each way of running.
    designs: defaultdict[Run, dict[Design, Sizes]] = field(default_factory=lambda: defaultdict(dict))


class SharedLives:
    """For searches of one study at several prices. Where those cannot change the energy, a design is simulated once."""

    def __init__(self) -> None:
        self._by_study: dict[str, Lives] = {}

    def of(self, model: Model) -> Lives:
        study, grid = model.study, model.plant.grid
        is_planned = bool(grid and grid.seeks_lowest_bill)
        idle: Any = {
            "series": True,
            "genset": {"fuel_price", "fuel_price_origin"},
            "base_case": {"fuel_price", "fuel_price_origin"},
            # Bills are worked out with the hours, and a battery's plan weighs them against its own wear.
            "finance": {"discount_rate"} if study.uses_tariff or is_planned else True,
        }
        if not is_planned:
            idle["costs"] = True
        return self._by_study.setdefault(study.model_dump_json(exclude=idle), Lives())


def _simulated(model: Model, sizes: Sizes, run: Run, lives: Lives) -> Simulated:
    known = lives.by_sizes
    key, horizon = (run, tuple(vars(sizes).values())), model.study.optimiser.horizon_years
    if key not in known:
        years, wear, days, saved = run(model.for_array_of(sizes.array_kwp), plant_of(model.book, sizes))
        output = Output.of(years, wear, model.base_years, saved)
        known[key] = Simulated(output, float(served_share(years)[:horizon].min()), float(days[:horizon].max()))
    return known[key]


def scores(model: Model, designs: Sequence[Sizes], run: Run, known: Lives | None = None) -> list[Score]:
    """At the study's own costs, through the same cash flow as the sheet's. What is simulated is added to `known`."""
    study, lives = model.study, [_simulated(model, sizes, run, known or Lives()) for sizes in designs]
    output = Output.stacked([life.output for life in lives])
    columns = Sizes(*np.array([list(vars(sizes).values()) for sizes in designs]).T[..., None])
    more_kwp = np.array([model.powers_at(sizes.array_kwp)[1:] for sizes in designs])
    ledger = ledger_of(study, columns, output, {"more_arrays.*.power_kwp": more_kwp})
    figures = (indicators.life_cycle_cost(ledger), npv_to_size_by(ledger), ledger.costs.initial)
    costs, npvs, initials = (np.broadcast_to(each, (len(designs), 1))[:, 0].tolist() for each in figures)
    return [
        Score(life.served_share, life.days_without, cost, npv, initial)
        for life, cost, npv, initial in zip(lives, costs, npvs, initials, strict=True)
    ]
