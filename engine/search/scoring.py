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
from engine.hourly.life import battery_wear, conditions_at, conditions_in, days_without, monthly_accounts, step_year
from engine.hourly.simulation import EMPTY
from engine.model import Model
from engine.plant.account import Account
from engine.plant.assembly import plant_of
from engine.plant.equipment import Plant
from engine.plant.sizes import Sizes
from engine.results.years import served_share
from engine.search.space import Design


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
    """The last, the first and the hardest up to the horizon, with the others read off between them."""
    if model.study.expands:  # nothing can be read off across an expansion
        return whole_life(model, plant)
    simulation, trend, salvage = model.simulation(plant, is_rough=True), model.trend, model.study.costs.salvage
    last = trend.life_years
    # The last year counts least, so it serves as the warm-up too.
    aged = conditions_at(simulation, trend, last, 1 - simulation.fade / 2)
    stepped = {last: step_year(simulation, aged, EMPTY)}
    stepped[1] = step_year(simulation, conditions_in(simulation, trend, 1, [], salvage), stepped[last].run.state)
    wear, horizon = battery_wear(simulation, stepped[1]), min(model.study.optimiser.horizon_years, last)
    ahead = [conditions_in(simulation, trend, year + 1, [wear] * year, salvage) for year in range(horizon)]
    hardest = 1 + int(np.argmax([each.demand / (each.array * each.capacity**0.5) for each in ahead]))
    if hardest > 1:
        stepped[hardest] = step_year(simulation, ahead[hardest - 1], stepped[1].run.state)
    cuts = plant.grid.cuts if plant.grid else None
    if cuts and cuts.last_year < last:  # nothing can be read off across the end of the cuts
        for year in {cuts.last_year, cuts.last_year + 1} - stepped.keys():
            conditions = conditions_in(simulation, trend, year, [wear] * (year - 1), salvage)
            stepped[year] = step_year(simulation, conditions, stepped[1].run.state)

    known = sorted(stepped)
    runs = [stepped[year] for year in known]
    weights = weights_between(known, trend.years)
    years = monthly_accounts(simulation, runs).map(lambda flows: flows @ simulation.month_used @ weights)
    wears = plant.battery_wear(years.discharged_kwh)
    return years, wears, days_without(simulation, runs) @ weights, model.savings_of(runs, weights)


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
