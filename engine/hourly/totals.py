"""Only the yearly figures that money depends on, for runs whose hours nobody will look at."""

from collections import defaultdict

import numpy as np

from engine.common import Amount, Array, ratio
from engine.hourly.flows import Flows, pv_share_of_storage
from engine.plant.account import days_used
from engine.plant.demand import Needs
from engine.study import Study


class Totals:
    def __init__(self, study: Study, needs: Needs) -> None:
        self.study, self.needs = study, needs
        self.sums: dict[str, Amount] = defaultdict(float)

    def add(self, flows: Flows, used: Array) -> "Totals":
        """`used` is the share of each of these hours that counts."""
        study, sums, at_loads = self.study, self.sums, used * np.ravel(flows.bus.at_loads)
        sums["direct"] += at_loads @ flows.direct
        sums["from_store"] += at_loads @ flows.discharged
        sums["discharged"] += used @ flows.discharged
        if study.application == "on_grid":
            sums["exported"] += used @ flows.offered * study.grid.absorption
        if study.is_hybrid:
            sums["genset_direct"] += at_loads @ flows.genset_direct
            sums["fuel"] += used @ flows.fuel
            sums["pv_charged"] += flows.pv_charged.sum(axis=0)
            sums["charged"] += flows.charged.sum(axis=0)
            sums["all_discharged"] += flows.discharged.sum(axis=0)
        return self

    def year(self) -> dict[str, Amount]:
        study, sums, days = self.study, self.sums, days_used(self.study)
        charging = sums["pv_charged"], sums["charged"], sums["all_discharged"]
        share = pv_share_of_storage(*charging, study.battery.efficiency)
        load_kwh, served_kwh = self.needs.load_kwh_d @ days, sums["direct"] + sums["from_store"] + sums["genset_direct"]
        figures = {
            "load_kwh": load_kwh,
            "delivered_kwh": sums["direct"] + share * sums["from_store"] + sums["exported"],
            "genset_kwh": sums["genset_direct"] + (1 - share) * sums["from_store"],
            "unmet_kwh": np.maximum(load_kwh - served_kwh, 0),
            "exported_kwh": sums["exported"],
            "discharged_kwh": sums["discharged"],
            "fuel": sums["fuel"],
            "water_m3": self.needs.water_m3_d @ days * ratio(served_kwh, load_kwh, 1),
        }
        return {name: value + 0 * served_kwh for name, value in figures.items()}
