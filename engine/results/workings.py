"""What the formulas of an hourly study's workbook start from, because it takes the hours to work out."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Array
from engine.model import Model
from engine.plant.account import Account
from engine.plant.expansion import added_units
from engine.tariff.billed_years import BilledYears


@dataclass(frozen=True)
class Workings:
    years: Account
    cycling: Array  # the share of the battery's cycle life that each year uses
    base_years: Account | None  # with one genset, its fuel is for a fuel use of 1, which a workbook can change
    bills: BilledYears | None  # under a tariff


def workings(model: Model, life_years: int) -> Workings:
    engine = "genset" if model.study.shares_genset else "base_case"
    is_one = model.study.simulates_base_case and not model.study.more_base_gensets
    base = Model(model.study.with_inputs({f"{engine}.fuel_per_kwh": 1})) if is_one else model
    life = model.hourly_life_of(model.plant, replace(model.trend, life_years=life_years))
    cycling = np.zeros(life_years)
    if bank := model.plant.battery:
        added_kwh = added_units(model.study, life_years).get("battery_kwh", np.zeros(life_years + 1))[1:]
        cycling = replace(bank, nominal_kwh=bank.nominal_kwh + added_kwh).cycling(life.years.discharged_kwh)
    bills = model.billing.bills(life.stepped) if model.study.uses_tariff else None
    return Workings(life.years, cycling, base.base_years_over(life_years), bills)
