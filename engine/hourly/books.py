"""From the books that dispatch keeps to the energy account that both methods give."""

from typing import Any, TypeAlias

import numpy as np

from engine.arrays import NEXT_TO_NOTHING, Array, ratio
from engine.hourly.ac_bus import bus_kwh_per_kwh
from engine.hourly.quantities import Flows
from engine.plant.account import Account
from engine.plant.equipment import Plant

# `Flows` whose every entry is an array.
Columns: TypeAlias = Any


def columns(books: Array) -> Columns:
    return Flows(*books.transpose(-1, *range(books.ndim - 1)).copy())


def pv_shares(plant: Plant, flows: Columns, opening_kwh: Array) -> Array:
    """Of each month's discharge. A month's charging mixes with what the store held at its start."""
    if plant.battery is None or not flows.genset_charged_kwh.any():
        return np.ones_like(opening_kwh)
    pv_in = flows.pv_charged_kwh + flows.grid_charged_kwh
    all_in = pv_in + flows.genset_charged_kwh
    pool = opening_kwh + all_in * plant.battery.efficiency + NEXT_TO_NOTHING
    kept, added = opening_kwh / pool, pv_in * plant.battery.efficiency / pool
    # Of each month's pool: what PV has put in since New Year, and what is left from before it.
    from_this_year, from_before, share = np.empty_like(pool), kept.cumprod(axis=-1), 0.0
    for month in range(12):
        from_this_year[..., month] = share = share * kept[..., month] + added[..., month]
    # January inherits December's mix, which is itself taken to have started from the year's mean.
    year_mean = ratio(pv_in.sum(axis=-1, keepdims=True), all_in.sum(axis=-1, keepdims=True))
    december = from_this_year[..., -1:] + from_before[..., -1:] * year_mean
    return from_this_year + from_before * december


def account_of(plant: Plant, flows: Columns, pv_share: Array, array_kwh: Array, water_needed_m3: Array) -> Account:
    """For each row of the books. A pump's books are in electricity, and its account in the water's energy.

    What the grid puts into the battery is borrowed by the PV system: it is taken off the energy delivered, and comes
    back with the battery's output, so that the PV system bears its losses. So it does the standby that the grid meets.
    """
    battery = plant.battery
    to_loads = plant.pump.efficiency if plant.pump else 1.0
    discharged = flows.discharged_kwh / bus_kwh_per_kwh(plant)
    pv_on_bus = flows.direct_kwh + pv_share * discharged
    pv_served = (flows.from_array_kwh + pv_share * flows.from_store_kwh) * to_loads
    genset_served = flows.from_genset_kwh + (1 - pv_share) * flows.from_store_kwh
    pv_to_store = flows.pv_charged_kwh / (battery.controller_efficiency if battery else 1)
    pv_offered = flows.offered_kwh - flows.store_offered_kwh
    pv_to_grid = pv_offered / (1.0 if plant.array_inverter else plant.inverter_efficiency)
    exported = flows.offered_kwh * (plant.grid.absorption if plant.grid else 0)
    resold = 0.0
    if plant.grid and plant.grid.takes_from_battery:
        bought_share = ratio(flows.grid_charged_kwh, flows.grid_charged_kwh + flows.pv_charged_kwh)
        resold = flows.store_offered_kwh * plant.grid.absorption * bought_share
    borrowed = flows.imported_kwh - flows.from_grid_kwh
    grid_to_store = flows.grid_charged_kwh / (
        plant.inverter_efficiency * (battery.controller_efficiency if battery else 1)
    )
    grid_to_standby = borrowed - grid_to_store if plant.standby_kw else 0.0
    used, lost_on_ac_side = flows.direct_kwh + pv_to_store + pv_to_grid, 0.0
    if plant.array_inverter:  # all of it has passed that, and what is stored has passed the battery's too
        on_ac = used + pv_to_store * (1 / plant.inverter_efficiency - 1)
        lost_on_ac_side = on_ac / plant.array_inverter.efficiency - used
    unused = np.maximum(array_kwh - used - lost_on_ac_side, 0)
    return Account.of(
        array_kwh,
        delivered_kwh=pv_served + exported - borrowed,
        conversion_loss_kwh=pv_on_bus - pv_served + pv_to_grid - flows.offered_kwh + grid_to_standby + lost_on_ac_side,
        spilled_kwh=unused + flows.offered_kwh - exported,
        battery_loss_kwh=pv_to_store + grid_to_store - pv_share * discharged,
        load_kwh=flows.load_kwh * to_loads,
        genset_kwh=genset_served,
        unmet_kwh=flows.unmet_kwh * to_loads,
        fuel=flows.fuel,
        genset_hours=flows.genset_hours,
        water_m3=water_needed_m3 * (1 - ratio(flows.unmet_kwh, flows.load_kwh)),
        discharged_kwh=discharged if battery else 0.0,
        exported_kwh=exported,
        imported_kwh=flows.imported_kwh,
        resold_kwh=resold,
    )
