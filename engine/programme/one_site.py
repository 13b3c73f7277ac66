"""One site's design, and how it performs there and what it costs."""

from dataclasses import dataclass, field, replace

import numpy as np

from engine.arrays import Array
from engine.economics import indicators
from engine.economics.cost_sheet import cost_sheet
from engine.economics.ledger import ledger_of
from engine.economics.missing_prices import missing_prices
from engine.economics.output import Output
from engine.figures import number
from engine.hourly.life import HourlyLife
from engine.model import Model
from engine.programme.site_study import Design, daily_demand
from engine.results.years import misses_target, served_share
from engine.search.progress import finish
from engine.search.sizing import best_sizes
from engine.study import SIZE_KEYS, Study


@dataclass(frozen=True)
class Outcome:
    """What one system gives and costs, worked out hour by hour."""

    sizes: dict[str, float]
    demand: float  # kWh a day, or m³ for a pump
    has_rough_climate: bool
    array_kwh: float  # in the first year
    annual_cost: float | None  # in the first year
    served_share: float  # in the worst year up to the optimiser's horizon
    days_without: float  # in the worst year up to the optimiser's horizon
    meets_target: bool
    initial_cost: float
    contingency: float
    units: list[float]  # of each initial cost row, then the kWp of each array that has an extra cost
    life_cycle_cost: float | None
    npv: float | None  # on grid
    slope_deg: float  # of the first array
    intervals_years: list[float | None]  # of each periodic cost row that falls due within the life
    base_life_cycle_cost: float | None  # for the demand that is served
    base_fuel: float  # for that demand, in the first year
    fuel: float  # in the first year
    avoided_t: float | None  # of CO₂ equivalent, in the first year
    avoided_life_t: float | None
    missing_prices: list[str] = field(default_factory=list)  # what rests on them is None


def targets_missed(study: Study, served_share: float, days_without: float) -> list[str]:
    """Which of these two figures miss the reliability target, by name."""
    if study.has_grid:
        return []
    is_missed = {
        "served_share": misses_target(study.optimiser, np.array(served_share), None),
        "days_without": misses_target(study.optimiser, np.array(1.0), np.array(days_without)),
    }
    return [name for name, missed in is_missed.items() if missed]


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


def _output(model: Model, life: HourlyLife) -> Output:
    """Under a steady demand, a base case that is simulated has the same year over and over."""
    first = model.base_years_over(1) if is_steady(model.study) else None
    if first is None:
        return model.output_of(life)
    base = first.map(lambda year: np.repeat(year, model.study.finance.life_years, axis=-1))
    return Output.of(life.years, life.battery_wear, base)


def is_steady(study: Study) -> bool:
    """Nothing is burnt, bought or sold, and the demand stays the same."""
    return not (study.has_grid or study.has_genset or study.demand.growth or study.has_customers)


def outcome_of(study: Study) -> Outcome:
    model, horizon = Model(study), study.optimiser.horizon_years
    life = _life(model)
    output = _output(model, life)
    ledger = ledger_of(study, model.sizes, output)
    costs, emissions, finance = cost_sheet(ledger.costs), ledger.emissions, study.finance
    served, days = served_share(life.years)[:horizon], life.days_without[:horizon]
    is_known, missing = not np.isnan(emissions.net_t), missing_prices(study, output)
    return Outcome(
        sizes={name: float(size) for name, size in vars(model.sizes).items()},
        demand=daily_demand(model),
        has_rough_climate=bool(study.site.uncertainty),
        array_kwh=float(np.asarray(life.years.array_kwh)[0]),
        annual_cost=None if missing.on("fuel") else float(costs.annual_total),
        served_share=float(served.min()),
        days_without=float(days.max()),
        meets_target=not targets_missed(study, served.min(), days.max()),
        initial_cost=float(costs.initial_total),
        contingency=float(costs.groups["contingency"].amount),
        units=[float(line.units) for line in costs.initial]
        + [row.power_kwp for row in study.more_arrays if row.extra_cost_per_kwp],
        life_cycle_cost=None if missing.on("fuel") else number(indicators.life_cycle_cost(ledger)),
        npv=number(ledger.time.present_value(ledger.table.after_tax)) if study.has_grid and not missing else None,
        slope_deg=float(model.mounting.slope_deg),
        intervals_years=[
            line.interval_years if line.amount and line.interval_years < finance.life_years else None
            for line in costs.periodic
        ],
        base_life_cycle_cost=None
        if missing.leave_undefined("finance.base_life_cycle_cost")
        else number(indicators.base_life_cycle_cost(ledger)),
        missing_prices=missing.keys,
        base_fuel=float(ledger.book.at(ledger.base_fuel, 1)),
        fuel=float(output.fuel[1]),
        avoided_t=float(emissions.net_t) if is_known else None,
        avoided_life_t=float(emissions.net_life_t) if is_known else None,
    )


def best_design(study: Study) -> Design:
    """The sizes that the optimiser chooses. The others are left to follow their suggestions."""
    found = finish(best_sizes(study)).inputs
    found[SIZE_KEYS["array_kwp"]] += sum(kwp for key, kwp in found.items() if key.startswith("more_arrays."))
    return {name: found[key] for name, key in SIZE_KEYS.items() if key in found}
