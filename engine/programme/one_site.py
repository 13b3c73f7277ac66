"""One site's design, and how it performs there and what it costs."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Array
from engine.economics import indicators
from engine.economics.cash_flow import cash_flow
from engine.economics.cost_sheet import cost_sheet
from engine.economics.costs import cost_totals
from engine.figures import number
from engine.hourly.life import HourlyLife
from engine.model import Model
from engine.programme.site_study import Design, daily_demand
from engine.results.years import misses_target, served_share
from engine.search.progress import finish
from engine.search.searcher import Searcher, goal_of
from engine.study import SIZE_KEYS, Study


@dataclass(frozen=True)
class Outcome:
    """For one system, hour by hour."""

    sizes: dict[str, float]
    demand: float  # kWh a day, or m³ for a pump
    has_rough_climate: bool
    array_kwh: float  # in the first year, as is the next
    annual_cost: float
    served_share: float  # in the worst year up to the optimiser's horizon, as is the next
    days_without: float
    meets_target: bool
    initial_cost: float
    contingency: float
    units: list[float]  # of each initial cost row, then the kWp of each array that has an extra cost
    life_cycle_cost: float
    npv: float | None  # on grid


def _life(model: Model) -> HourlyLife:
    """Where the years after the horizon can change nothing but the battery's life, they repeat its last year."""
    study, horizon = model.study, model.study.optimiser.horizon_years
    later_years = study.finance.life_years - horizon
    if later_years <= 0 or not is_steady(study):
        return model.hourly_life

    def continued(by_year: Array) -> Array:
        return np.concatenate([by_year, np.repeat(by_year[..., -1:], later_years, axis=-1)], axis=-1)

    life = model.hourly_life_of(model.plant, replace(model.trend, life_years=horizon))
    return replace(life, years=life.years.map(continued), battery_wear=continued(life.battery_wear))


def is_steady(study: Study) -> bool:
    """Nothing is burnt, bought or sold, and the demand stays the same."""
    return not (study.has_grid or study.has_genset or study.demand.growth or study.has_customers)


def outcome_of(study: Study) -> Outcome:
    model, horizon = Model(study), study.optimiser.horizon_years
    life = _life(model)
    output = model.output_of(life)
    totals = cost_totals(study, model.sizes, output)
    costs, (funding, table) = cost_sheet(study, model.sizes, totals, output), cash_flow(study, totals, output)
    served, days = served_share(life.years)[:horizon], life.days_without[:horizon]
    return Outcome(
        sizes={name: float(size) for name, size in vars(model.sizes).items()},
        demand=daily_demand(model),
        has_rough_climate=bool(study.site.uncertainty),
        array_kwh=float(np.asarray(life.years.array_kwh)[0]),
        annual_cost=float(costs.annual_total),
        served_share=float(served.min()),
        days_without=float(days.max()),
        meets_target=study.has_grid or not misses_target(study.optimiser, served, days).any(),
        initial_cost=float(costs.initial_total),
        contingency=float(costs.groups["contingency"].amount),
        units=[float(line.units) for line in costs.initial]
        + [row.power_kwp for row in study.more_arrays if row.extra_cost_per_kwp],
        life_cycle_cost=number(indicators.life_cycle_cost(study.finance, funding, table)),
        npv=number(indicators.present_value(study.finance, table.after_tax)) if study.has_grid else None,
    )


def best_design(study: Study) -> Design:
    """The sizes that the optimiser chooses. The others are left to follow their suggestions."""
    searcher = Searcher(Model(study))
    found = searcher.space.inputs(finish(searcher.best(goal_of(searcher.model))))
    found[SIZE_KEYS["array_kwp"]] += sum(kwp for key, kwp in found.items() if key.startswith("more_arrays."))
    return {name: found[key] for name, key in SIZE_KEYS.items() if key in found}
