"""Many designs through the same year together, keeping only their totals."""

from collections import defaultdict
from collections.abc import Generator

import numpy as np

from engine.common import MONTH_OF_DAY, Amount, Array
from engine.hourly.dispatch import State, step_many
from engine.hourly.plant import Bus, Flows, Plant, pv_share_of_storage
from engine.plant.account import days_used
from engine.plant.demand import Needs


def fleet_year(plant: Plant, needs: Needs) -> Generator[float, None, dict[str, Array]]:
    """Yields its progress, then returns each design's yearly figures. A day at a time keeps memory small."""
    study, count = plant.study, len(plant.sizes.array_kwp)
    state: State = (np.zeros(count), False)
    sums: dict[str, Amount] = defaultdict(lambda: np.zeros(count))
    for step, day in enumerate([*range(365)] * 2):
        month, bus = MONTH_OF_DAY[day], Bus(plant, slice(24 * day, 24 * day + 24))
        first = np.minimum(state[0], plant.stores[month].capacity_kwh)
        after, genset, state = step_many(plant.stores[month], bus.net, state)
        if step >= 365:
            _add_day(sums, Flows(bus, np.vstack([first, after[:-1]]), after, genset), study.site.month_used[month])
        if step % 73 == 0:
            yield step / 730

    share = 1.0
    if study.is_hybrid:
        totals = sums["pv_charged"], sums["charged"], sums["all_discharged"]
        share = pv_share_of_storage(*totals, study.battery.efficiency)  # type: ignore[assignment]
    load_kwh = np.full(count, needs.load_kwh_d @ days_used(study))
    served_kwh = sums["direct"] + sums["from_store"] + sums["genset_direct"]
    return {
        "load_kwh": load_kwh,
        "delivered_kwh": sums["direct"] + share * sums["from_store"] + sums["exported"],
        "genset_kwh": sums["genset_direct"] + (1 - share) * sums["from_store"],
        "unmet_kwh": np.maximum(load_kwh - served_kwh, 0),
        "exported_kwh": sums["exported"],
        "discharged_kwh": sums["discharged"],
        "fuel": sums["fuel"],
        "water_m3": served_kwh * needs.water_m3_d.sum() / needs.load_kwh_d.sum()
        if needs.water_m3_d.any()
        else 0 * load_kwh,
    }


def _add_day(sums: dict[str, Amount], flows: Flows, used: float) -> None:
    study, hours = flows.study, np.full(24, used)
    at_loads = hours * np.ravel(flows.bus.at_loads)
    sums["direct"] += at_loads @ flows.direct
    sums["from_store"] += at_loads @ flows.discharged
    sums["discharged"] += hours @ flows.discharged
    if study.application == "on_grid":
        sums["exported"] += hours @ flows.offered * study.grid.absorption
    if study.is_hybrid:
        sums["genset_direct"] += at_loads @ flows.genset_direct
        sums["fuel"] += hours @ flows.fuel
        sums["pv_charged"] += flows.pv_charged.sum(axis=0)
        sums["charged"] += flows.charged.sum(axis=0)
        sums["all_discharged"] += flows.discharged.sum(axis=0)
