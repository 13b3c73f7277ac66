"""An hour on the grid."""

from typing import NamedTuple

import numpy as np

from engine.hourly.compiling import inlined
from engine.hourly.quantities import PEAK_H, Hour, Ratings, Setpoints, State
from engine.hourly.rules import TINY_KWH


class OnGridPowers(NamedTuple):
    # On the DC bus.
    direct_kw: float  # from the array to the load
    discharged_kw: float
    pv_charged_kw: float
    grid_charged_kw: float
    # At the meter.
    from_grid_kw: float  # for the load and the standby
    imported_kw: float
    offered_kw: float
    store_offered_kw: float  # the part of that which the battery gives


@inlined
def serve_on_grid(plant: Ratings, hour: Hour, setpoints: Setpoints, before: State) -> tuple[OnGridPowers, State]:
    """PV first, then the battery as far as its setpoints allow, then the grid."""
    charge_kwh, reserve_kwh = before.charge_kwh, plant.reserve * hour.capacity_kwh
    room_kw = min((hour.capacity_kwh - charge_kwh) / plant.store_efficiency, plant.max_charge_kw)
    to_ac, cap_kw = plant.inverter_efficiency, min(setpoints.cap_kw, plant.connection_kw)
    # The inverter's standby is met as the load is.
    ac_kw = hour.ac_kw + plant.standby_kw
    bus_load_kw = min(ac_kw, plant.inverter_kw) / to_ac
    direct_kw = min(hour.array_kw, bus_load_kw)
    from_grid_kw = max(ac_kw - direct_kw * to_ac, 0.0)

    # The battery gives what it is not ordered to keep, and more if that holds the import down to the cap.
    discharged_kw = 0.0
    is_called = charge_kwh > setpoints.keep_kwh or from_grid_kw > cap_kw
    if is_called and charge_kwh > reserve_kwh and bus_load_kw > direct_kw:
        wanted_kw = max(charge_kwh - setpoints.keep_kwh, (from_grid_kw - cap_kw) / to_ac, 0.0)
        discharged_kw = min(wanted_kw, charge_kwh - reserve_kwh, plant.max_discharge_kw, bus_load_kw - direct_kw)
        from_grid_kw = max(from_grid_kw - discharged_kw * to_ac, 0.0)

    # Spare PV charges the battery as ordered, and with whatever could not be exported anyway.
    spare_kw, pv_charged_kw, offered_kw = hour.array_kw - direct_kw, 0.0, 0.0
    exportable_kw = max(min(plant.inverter_kw - bus_load_kw * to_ac, setpoints.export_limit_kw), 0.0) / to_ac
    if spare_kw > 0:
        if room_kw > 0:
            ordered_kw = (max(setpoints.pv_fill_kwh, reserve_kwh) - charge_kwh) / plant.store_efficiency
            ordered_kw = max(ordered_kw, (spare_kw - exportable_kw) * plant.controller_efficiency, 0.0)
            pv_charged_kw = min(spare_kw * plant.controller_efficiency, ordered_kw, room_kw)
            spare_kw = max(spare_kw - pv_charged_kw / plant.controller_efficiency, 0.0)
        offered_kw = min(spare_kw, exportable_kw) * to_ac

    # Once the load is met, the battery sells what it is not ordered to keep, as far as PV leaves it room.
    sold_kw = 0.0
    if plant.battery_exports and charge_kwh > setpoints.unsold_kwh and from_grid_kw <= TINY_KWH and pv_charged_kw == 0:
        can_give_kw = min(charge_kwh - max(setpoints.unsold_kwh, reserve_kwh), plant.max_discharge_kw) - discharged_kw
        sold_kw = max(min(can_give_kw, exportable_kw - spare_kw), 0.0)
        discharged_kw += sold_kw
        offered_kw += sold_kw * to_ac

    # The grid charges it through the inverter and the controller, within the cap.
    imported_kw, grid_charged_kw = from_grid_kw, 0.0
    ordered_kwh = max(setpoints.grid_fill_kwh, reserve_kwh) - charge_kwh
    if plant.charges_from_grid and ordered_kwh > 0 and discharged_kw == 0:
        to_store, ordered_kw = to_ac * plant.controller_efficiency, ordered_kwh / plant.store_efficiency
        can_take_kw = min(cap_kw - from_grid_kw, plant.inverter_kw) * to_store
        grid_charged_kw = max(min(min(ordered_kw, room_kw) - pv_charged_kw, can_take_kw), 0.0)
        imported_kw += grid_charged_kw / to_store

    charge_kwh += (pv_charged_kw + grid_charged_kw) * plant.store_efficiency - discharged_kw
    powers = OnGridPowers(
        direct_kw, discharged_kw, pv_charged_kw, grid_charged_kw, from_grid_kw, imported_kw, offered_kw, sold_kw * to_ac
    )
    return powers, State(min(charge_kwh, hour.capacity_kwh), False, 0, 0)


@inlined
def peak_import_kw(
    plant: Ratings, hour: Hour, setpoints: Setpoints, before: State, after: State, taken_kw: float, peak_ratio: float
) -> float:
    """The import while the load is at its peak within the hour. The array gives its hour's mean throughout.

    The battery follows the load as its setpoints allow. What more it gives then, it gives less in the rest of the hour.
    """
    rise_kw = hour.ac_kw * (peak_ratio - 1)
    if plant.has_own_meter:
        return taken_kw + rise_kw
    load_kw, to_ac = hour.ac_kw + rise_kw + plant.standby_kw, plant.inverter_efficiency
    given_kw = max(before.charge_kwh - after.charge_kwh, 0.0)
    reserve_kwh, cap_kw = plant.reserve * hour.capacity_kwh, min(setpoints.cap_kw, plant.connection_kw)
    can_give_kw = min(max(before.charge_kwh - reserve_kwh, 0.0) / PEAK_H, plant.max_discharge_kw)
    # Unless it is rationed to hold a cap, a battery that runs out in this hour may do so before the peak.
    if after.charge_kwh <= reserve_kwh + TINY_KWH and not taken_kw - TINY_KWH <= setpoints.cap_kw < np.inf:
        can_give_kw = given_kw
    least_kw = load_kw - min((hour.array_kw + can_give_kw) * to_ac, plant.inverter_kw)
    if after.charge_kwh > setpoints.keep_kwh + TINY_KWH:
        return max(taken_kw, least_kw)
    # It keeps its charge for later, but for what holds the import down to the cap.
    unshaved_kw = taken_kw + rise_kw if taken_kw > 0 else load_kw - (hour.array_kw + given_kw) * to_ac
    return max(taken_kw, least_kw, min(unshaved_kw, cap_kw))
