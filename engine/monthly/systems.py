"""A mean day's energy account for each kind of system (RETScreen eq. 22, 23, 35 to 44, 51 and 52)."""

from functools import cache

import numpy as np

from engine.common import Array, ratio
from engine.monthly.utilisability import Curve, direct_kwh_d
from engine.plant.account import Account, days_used
from engine.plant.battery import usable_fraction
from engine.plant.demand import Needs, pump_system_efficiency
from engine.plant.sizes import Sizes
from engine.study import Study
from engine.study.tables import table


def monthly_account(study: Study, sizes: Sizes, needs: Needs, curve: Curve, array_kwh_d: Array) -> Account:
    if study.application == "on_grid":
        day = _on_grid(study, array_kwh_d)
    elif study.application == "pumping":
        day = _pumping(study, needs, array_kwh_d)
    else:
        day = _off_grid(study, sizes, needs, curve, array_kwh_d)
    return day.scaled(days_used(study))


def _on_grid(study: Study, array: Array) -> Account:
    offered = array * study.inverter.efficiency
    delivered = offered * study.grid.absorption
    return Account(array, delivered, conversion_loss_kwh=array - offered, spilled_kwh=offered - delivered)


def _pumping(study: Study, needs: Needs, array: Array) -> Account:
    used = np.minimum(needs.dc_kwh_d, array)
    met = ratio(used, needs.dc_kwh_d, 1)
    delivered = used * pump_system_efficiency(study)
    return Account(
        array,
        delivered,
        conversion_loss_kwh=used - delivered,
        spilled_kwh=array - used,
        load_kwh=needs.load_kwh_d,
        unmet_kwh=needs.load_kwh_d * (1 - met),
        water_m3=needs.water_m3_d * met,
    )


def _off_grid(study: Study, sizes: Sizes, needs: Needs, curve: Curve, array: Array) -> Account:
    battery, genset = study.battery, study.genset
    continuous = direct_kwh_d(array, needs.continuous_kwh_d, curve)
    direct = continuous + np.minimum(needs.matched_kwh_d, array - continuous)
    rest = np.maximum(needs.dc_kwh_d - direct, 0)
    through = battery.controller_efficiency * battery.efficiency
    storage_kwh = sizes.battery_kwh * usable_fraction(study) * battery.max_depth_of_discharge
    stored = rest * battery_share(ratio((array - direct) * through, rest), ratio(storage_kwh, rest))
    from_genset = np.minimum(rest - stored, 24 * sizes.genset_kw * genset.charger_efficiency)
    at_loads = ratio(needs.load_kwh_d, needs.dc_kwh_d, 1)
    return Account(
        array,
        delivered_kwh=(direct + stored) * at_loads,
        conversion_loss_kwh=(direct + stored) * (1 - at_loads),
        spilled_kwh=np.maximum(array - direct - stored / through, 0),
        battery_loss_kwh=stored / through - stored,
        load_kwh=needs.load_kwh_d,
        discharged_kwh=stored + from_genset,
        genset_kwh=from_genset * at_loads,
        unmet_kwh=(rest - stored - from_genset) * at_loads,
        fuel=genset.fuel_per_kwh
        * np.minimum(from_genset / (genset.charger_efficiency * battery.efficiency), 24 * sizes.genset_kw),
    )


@cache
def battery_table() -> tuple[Array, Array, Array]:
    """Array-to-load ratios, storage-to-load ratios, and the share of the load met at each pair."""
    found = table("battery")
    return np.array(found["array_to_load"]), np.array(found["storage_to_load"]), np.array(found["share"])


def _between(axis: Array, value: Array) -> tuple[Array, Array]:
    position = np.interp(value, axis, np.arange(len(axis)))
    below = np.minimum(position.astype(int), len(axis) - 2)
    return below, position - below


def battery_share(array_to_load: Array, storage_to_load: Array) -> Array:
    """Our own table in place of the unpublished Fig. 13, read bilinearly."""
    arrays, storages, share = battery_table()
    (row, down), (column, across) = _between(arrays, array_to_load), _between(storages, storage_to_load)
    upper = share[row, column] * (1 - across) + share[row, column + 1] * across
    lower = share[row + 1, column] * (1 - across) + share[row + 1, column + 1] * across
    return np.minimum(upper * (1 - down) + lower * down, 1)
