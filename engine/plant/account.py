"""The energy account that comes out of either method."""

from dataclasses import dataclass, field

import numpy as np

from engine.common import MONTH_DAYS, Amount, Array
from engine.study import Study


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
