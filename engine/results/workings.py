"""What a workbook's formulas start from, because it takes the hours to work out."""

from dataclasses import dataclass, replace

from engine.arrays import Array
from engine.model import Model
from engine.plant.account import Account, Life
from engine.plant.expansion import added_units
from engine.plant.loads.village import Village
from engine.tariff.billed_years import BilledYears


@dataclass(frozen=True)
class Workings:
    # By the hourly method. With one genset, a base case's fuel is for a fuel use of 1, which a workbook can change.
    life: Life | None
    base_years: Account | None
    bills: BilledYears | None  # under a tariff
    village: Village | None
    added: dict[str, Array]  # later connections and the expansion, by the size that a cost row follows


def workings(model: Model, life_years: int) -> Workings:
    engine = "genset" if model.study.shares_genset else "base_case"
    is_one = model.study.simulates_base_case and not model.study.more_base_gensets
    base = Model(model.study.with_inputs({f"{engine}.fuel_per_kwh": 1})) if is_one else model
    life = model.hourly_life_of(model.plant, replace(model.trend, life_years=life_years)) if model.is_hourly else None
    return Workings(
        life=life,
        village=model.trend.village,
        added=added_units(model.study, life_years),
        base_years=base.base_years_over(life_years) if model.is_hourly else None,
        bills=model.billing.bills(life.stepped) if life and model.study.uses_tariff else None,
    )
