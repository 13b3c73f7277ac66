"""The sizes that go into either method and the energy account that comes out."""

from dataclasses import dataclass, field

import numpy as np

from engine.common import MONTH_DAYS, Amount, Array
from engine.plant.datasheet import count
from engine.plant.module import module_of
from engine.study import Study


@dataclass(frozen=True)
class Sizes:
    """The design as built: what the user stated, else the suggestion; 0 for what the system lacks."""

    array_kwp: Amount
    array_m2: Amount
    battery_ah: Amount
    battery_kwh: Amount
    modules: Amount
    batteries: Amount
    inverter_kw: Amount
    genset_kw: Amount
    pump_kw: Amount
    tank_m3: Amount

    @classmethod
    def of(cls, study: Study, array_kwp: Amount, battery_ah: Amount, **rest: Amount) -> "Sizes":
        array_m2, battery_kwh = (
            array_kwp / module_of(study.array).efficiency,
            battery_ah * study.battery.voltage_v / 1000,
        )
        unit = study.bill_of_materials
        batteries = count(study.battery.voltage_v / unit.battery_unit_v) * count(battery_ah / unit.battery_unit_ah)
        return cls(
            array_kwp, array_m2, battery_ah, battery_kwh, count(1000 * array_kwp / unit.module_w), batteries, **rest
        )


def _nothing() -> Array:
    return np.zeros(12)


@dataclass(frozen=True)
class Account:
    """Totals for each month, or each hour. array = delivered + conversion loss + battery loss + spilled."""

    array_kwh: Array
    delivered_kwh: Array
    conversion_loss_kwh: Array
    spilled_kwh: Array
    battery_loss_kwh: Array = field(default_factory=_nothing)
    load_kwh: Array = field(default_factory=_nothing)
    genset_kwh: Array = field(default_factory=_nothing)
    unmet_kwh: Array = field(default_factory=_nothing)
    fuel: Array = field(default_factory=_nothing)
    water_m3: Array = field(default_factory=_nothing)
    discharged_kwh: Array = field(default_factory=_nothing)
    exported_kwh: Array = field(default_factory=_nothing)
    imported_kwh: Array = field(default_factory=_nothing)

    def scaled(self, by: Array) -> "Account":
        return Account(*np.array(list(vars(self).values())) * by)

    def year(self) -> dict[str, Amount]:
        return dict(zip(vars(self), np.array(list(vars(self).values())).sum(axis=1), strict=True))


def days_used(study: Study) -> Array:
    return MONTH_DAYS * np.array(study.site.month_used)
