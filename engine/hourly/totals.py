"""Only the yearly figures that money depends on, for runs whose hours nobody will look at."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from engine.common import FIRST_HOURS, Amount, Array, month_sums, ratio
from engine.hourly.flows import Flows, pv_shares_of_storage
from engine.hourly.plant import Plant
from engine.plant.account import days_used
from engine.plant.demand import Needs


class Totals:
    """Sums by month, with a column for each design if there are many."""

    def __init__(self, plant: Plant, needs: Needs) -> None:
        self.study, self.needs = plant.study, needs
        self.sums: dict[str, Array] = defaultdict(lambda: np.zeros(plant.store.capacity_kwh.shape))

    def add_year(self, flows: Flows) -> "Totals":
        self.sums["start"] = flows.before[FIRST_HOURS]
        self._add(
            flows, slice(None), lambda hourly, weight=None: month_sums(hourly if weight is None else hourly * weight)
        )
        return self

    def add_day(self, flows: Flows, month: int, is_first: bool) -> None:
        if is_first:
            self.sums["start"][month] = flows.before[0]
        self._add(flows, month, lambda hourly, weight=1.0: (np.ones(24) * np.ravel(weight)) @ hourly)

    def _add(self, flows: Flows, months: int | slice, summed: Callable[..., Array]) -> None:
        study, sums, at_loads = self.study, self.sums, flows.bus.at_loads
        sums["direct"][months] += summed(flows.direct, at_loads)
        sums["from_store"][months] += summed(flows.discharged, at_loads)
        sums["discharged"][months] += summed(flows.discharged)
        if study.application == "on_grid":
            sums["exported"][months] += summed(flows.offered) * study.grid.absorption
        if study.is_hybrid:
            sums["genset_direct"][months] += summed(flows.genset_direct, at_loads)
            for name in ("fuel", "pv_charged", "charged"):
                sums[name][months] += summed(getattr(flows, name))

    def year(self) -> dict[str, Amount]:
        study, sums, days, used = self.study, self.sums, days_used(self.study), np.array(self.study.site.month_used)
        pv_from_store = sums["from_store"]
        if study.is_hybrid:
            charging = sums["start"], sums["pv_charged"], sums["charged"]
            pv_from_store = pv_from_store * pv_shares_of_storage(*charging, study.battery.efficiency)
        load_kwh = self.needs.load_kwh_d @ days
        served_kwh = used @ (sums["direct"] + sums["from_store"] + sums["genset_direct"])
        return {
            "load_kwh": np.full_like(served_kwh, load_kwh),
            "delivered_kwh": used @ (sums["direct"] + pv_from_store + sums["exported"]),
            "genset_kwh": used @ (sums["genset_direct"] + sums["from_store"] - pv_from_store),
            "unmet_kwh": np.maximum(load_kwh - served_kwh, 0),
            "exported_kwh": used @ sums["exported"],
            "discharged_kwh": used @ sums["discharged"],
            "fuel": used @ sums["fuel"],
            "water_m3": self.needs.water_m3_d @ days * ratio(served_kwh, load_kwh, 1),
        }
