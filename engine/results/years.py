"""Reliability, fuel and cost in each year of the life."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, ratio
from engine.figures import Noted, undefined
from engine.messages import Message
from engine.model import Model
from engine.plant.account import Account
from engine.study.sections.sizing import Optimiser

ROUNDING = 1e-9


@dataclass
class YearsResults(Account):
    """Each is a list from year 1."""

    served_share: Array
    days_without: Array | None  # by the hourly method
    battery_capacity: Array
    running_cost: Array  # annual, fuel and periodic costs, in year-0 prices
    first_short_year: Noted


def served_share(years: Account) -> Array:
    return 1 - ratio(years.unmet_kwh, years.load_kwh)


def misses_target(target: Optimiser, served: Array, days_without: Array | None) -> Array:
    is_missed = served < target.reliability - ROUNDING
    if target.max_outage_days is None or days_without is None:
        return is_missed
    return is_missed | (days_without > target.max_outage_days + ROUNDING)


def years_results(model: Model) -> YearsResults:
    study, life, costs = model.study, model.life, model.ledger.costs
    served, days = served_share(life.years), model.hourly_life.days_without if model.is_hourly else None
    missed = np.flatnonzero(misses_target(study.optimiser, served, days))
    never = undefined(Message("not_within", years=len(served)))
    return YearsResults(
        **vars(life.years),
        served_share=served,
        days_without=days,
        battery_capacity=life.battery_capacity,
        running_cost=(costs.annual_by_year + costs.periodic_by_year)[1:] + life.years.fuel * study.genset_fuel_price,
        first_short_year=Noted(int(missed[0]) + 1) if len(missed) else never,
    )
