"""An hour with no grid, or in a power cut."""

from typing import NamedTuple

from engine.arrays import NEXT_TO_NOTHING
from engine.hourly.compiling import inlined
from engine.hourly.quantities import Hour, Ratings, State
from engine.hourly.rules import TINY_KWH, TINY_SHARE

# Whatever its rated power, a battery forms a grid only for a load that it could carry for this long.
BRIDGING_H = 5 / 60


class OffGridPowers(NamedTuple):
    # On the DC bus.
    direct_kw: float  # from the array to the loads
    genset_direct_kw: float
    discharged_kw: float
    pv_charged_kw: float
    genset_charged_kw: float
    at_loads: float  # the share of what the bus gives that reaches the loads
    # At their own terminals.
    genset_kw: float
    genset_ac_kw: float  # straight to the AC loads
    genset_dumped_kw: float
    unmet_kw: float


@inlined
def shortfalls_kw(plant: Ratings, hour: Hour, on_bus_kw: float) -> tuple[float, float]:
    """With this much on the bus: what the AC loads still need, and what the bus does (negative if it has spare)."""
    dc_kw = hour.dc_kw + plant.standby_kw
    if plant.is_genset_on_ac and on_bus_kw == 0:
        return hour.ac_kw, dc_kw
    inverted_kw = min(hour.ac_kw, plant.inverter_kw)
    ac_short_kw = 0.0
    if plant.is_genset_on_ac:
        # The DC loads have the first call on the bus, since the genset reaches the AC loads without loss.
        inverted_kw = min(inverted_kw, max(on_bus_kw - dc_kw, 0.0) * plant.inverter_efficiency)
        ac_short_kw = hour.ac_kw - inverted_kw
    return ac_short_kw, dc_kw + inverted_kw / plant.inverter_efficiency - on_bus_kw


@inlined
def genset_needed_kw(plant: Ratings, hour: Hour, from_store_kw: float, to_store_kw: float) -> float:
    """To carry the load while the store gives, or takes, this much."""
    ac_short_kw, bus_short_kw = shortfalls_kw(plant, hour, hour.array_kw + from_store_kw)
    if bus_short_kw < 0:
        bus_short_kw *= plant.controller_efficiency
    return ac_short_kw + max(bus_short_kw + to_store_kw, 0.0) / plant.charger_efficiency


@inlined
def needs_genset(plant: Ratings, hour: Hour, can_give_kw: float, rounding_kw: float) -> bool:
    """Whether the array and the store fall short of the load, in a way that the genset can make good."""
    wanted_kw = hour.dc_kw + plant.standby_kw + hour.ac_kw / plant.inverter_efficiency
    if hour.ac_kw <= plant.inverter_kw and wanted_kw <= hour.array_kw + can_give_kw:
        return False
    return genset_needed_kw(plant, hour, can_give_kw, 0.0) > rounding_kw


@inlined
def genset_output_kw(plant: Ratings, hour: Hour, charge_kwh: float, can_give_kw: float) -> float:
    """Load following makes only what is needed. Cycle charging spares the battery, and fills it to the set point."""
    if plant.cycle_charges:
        room_kw = min(max(hour.set_point_kwh - charge_kwh, 0.0) / plant.store_efficiency, plant.max_charge_kw)
        if room_kw - hour.array_kw >= plant.genset_kw:  # the battery alone can take all that it makes
            return plant.genset_kw
        needed_kw = genset_needed_kw(plant, hour, 0.0, room_kw)
    else:
        needed_kw = genset_needed_kw(plant, hour, can_give_kw, 0.0)
    return min(max(needed_kw, plant.genset_min_kw), plant.genset_kw)


@inlined
def unformed_kw(plant: Ratings, hour: Hour) -> float:
    """PV follows a grid that something else forms. This is the inverter's load beyond what the battery could carry."""
    battery_kw = min(plant.max_discharge_kw, hour.capacity_kwh / BRIDGING_H) * plant.inverter_efficiency
    return min(hour.ac_kw, plant.inverter_kw) * (1 - TINY_SHARE) - battery_kw


@inlined
def serve_off_grid(plant: Ratings, hour: Hour, before: State) -> tuple[OffGridPowers, State]:
    """PV first, then the store, and the genset only if those fall short."""
    charge_kwh = before.charge_kwh
    can_give_kw = min(charge_kwh, plant.max_discharge_kw)
    room_kw = min((hour.capacity_kwh - charge_kwh) / plant.store_efficiency, plant.max_charge_kw)
    rounding_kw = TINY_KWH + TINY_SHARE * (hour.ac_kw + hour.dc_kw)

    # On the AC side the genset serves what PV leaves. The rest of its output passes the charger.
    genset_kw, genset_ac_kw, is_called, is_running = 0.0, 0.0, False, False
    if plant.genset_kw > 0:
        needs_forming = unformed_kw(plant, hour) > 0
        is_called = before.is_charging or needs_genset(plant, hour, can_give_kw, rounding_kw)
        if is_called or needs_forming:
            genset_kw = genset_output_kw(plant, hour, charge_kwh, can_give_kw)
            genset_ac_kw = min(genset_kw, shortfalls_kw(plant, hour, hour.array_kw)[0])
            is_running = genset_kw > 0 or needs_forming

    # The bus must give the DC loads, the standby, and what is left of the AC loads up to the inverter's capacity.
    ac_left_kw = hour.ac_kw - genset_ac_kw
    inverted_kw = min(ac_left_kw, plant.inverter_kw)
    dc_kw = hour.dc_kw + plant.standby_kw
    wanted_kw = dc_kw + inverted_kw / plant.inverter_efficiency
    at_loads = (hour.dc_kw + inverted_kw) / wanted_kw if dc_kw > NEXT_TO_NOTHING else plant.inverter_efficiency

    # The array and then the genset give what they can, and store what they have spare.
    direct_kw = pv_charged_kw = genset_direct_kw = genset_charged_kw = dumped_kw = discharged_kw = 0.0
    if hour.array_kw > 0:
        direct_kw = min(hour.array_kw, wanted_kw)
        spare_kw = min((hour.array_kw - direct_kw) * plant.controller_efficiency, plant.max_charge_kw)
        pv_charged_kw = min(spare_kw, room_kw)
        wanted_kw, room_kw = wanted_kw - direct_kw, room_kw - pv_charged_kw
        charge_kwh = min(charge_kwh + spare_kw * plant.store_efficiency, hour.capacity_kwh)
    if genset_kw > genset_ac_kw:
        genset_bus_kw = (genset_kw - genset_ac_kw) * plant.charger_efficiency
        genset_direct_kw = min(genset_bus_kw, wanted_kw)
        genset_charged_kw = min(genset_bus_kw - genset_direct_kw, room_kw)
        dumped_kw = (genset_bus_kw - genset_direct_kw - genset_charged_kw) / plant.charger_efficiency
        wanted_kw -= genset_direct_kw
        charge_kwh = min(charge_kwh + genset_charged_kw * plant.store_efficiency, hour.capacity_kwh)

    # The store gives the rest.
    if wanted_kw > 0:
        discharged_kw = min(can_give_kw, wanted_kw)
        wanted_kw, charge_kwh = wanted_kw - discharged_kw, charge_kwh - discharged_kw

    unmet_kw = ac_left_kw - inverted_kw + wanted_kw * at_loads
    is_charging = is_called and charge_kwh < hour.set_point_kwh * (1 - TINY_SHARE) - TINY_KWH
    powers = OffGridPowers(
        direct_kw=direct_kw,
        genset_direct_kw=genset_direct_kw,
        discharged_kw=discharged_kw,
        pv_charged_kw=pv_charged_kw,
        genset_charged_kw=genset_charged_kw,
        at_loads=at_loads,
        genset_kw=genset_kw,
        genset_ac_kw=genset_ac_kw,
        genset_dumped_kw=dumped_kw,
        unmet_kw=unmet_kw if unmet_kw > 2 * rounding_kw else 0.0,
    )
    return powers, State(charge_kwh, is_charging, is_running)


@inlined
def in_cut(plant: Ratings, hour: Hour) -> Hour:
    """A power cut switches off all but the critical load, which is then served as if off grid."""
    critical_kw = hour.ac_kw * plant.critical_share
    critical = Hour(hour.array_kw, critical_kw, hour.dc_kw, hour.capacity_kwh, hour.set_point_kwh)
    if unformed_kw(plant, critical) > plant.genset_kw:  # nothing can form a grid, so the PV shuts down
        return Hour(0.0, critical_kw, hour.dc_kw, hour.capacity_kwh, hour.set_point_kwh)
    return critical
