"""The sizes that go into either method and the energy account that comes out."""

from dataclasses import dataclass, field

import numpy as np

from engine.common import MONTH_DAYS, Amount, Array
from engine.study import Study


@dataclass(frozen=True)
class Sizes:
    """The design as built: what the user stated, else the suggestion; 0 for what the system lacks."""

    array_kwp: Amount
    array_m2: Amount
    battery_ah: Amount
    battery_kwh: Amount
    inverter_kw: Amount
    genset_kw: Amount


def _nothing() -> Array:
    return np.zeros(12)


@dataclass(frozen=True)
class Account:
    """Monthly totals. array = delivered + conversion loss + battery loss + spilled."""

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

    def scaled(self, by: Array) -> "Account":
        return Account(**{name: values * by for name, values in vars(self).items()})

    def year(self) -> dict[str, Amount]:
        return {name: values.sum(axis=-1) for name, values in vars(self).items()}


def days_used(study: Study) -> Array:
    return MONTH_DAYS * np.array(study.site.month_used)
