"""An hour with no grid, or in a power cut."""

from typing import NamedTuple

from engine.arrays import NEXT_TO_NOTHING
from engine.hourly.compiling import inlined
from engine.hourly.quantities import Hour, Ratings, State
from engine.hourly.rules import TINY_KWH, TINY_SHARE
from engine.hourly.rules.gensets import Running, genset_needed_kw, rounding_kw, shortfalls_kw, unformed_kw


class OffGridPowers(NamedTuple):
    # On the DC bus.
    direct_kw: float  # from the array to the loads
    genset_direct_kw: float
    discharged_kw: float
    pv_charged_kw: float
    genset_charged_kw: float
    at_loads: float  # the share of what the bus gives that reaches the loads
    # At their own terminals.
    gensets: Running
    genset_ac_kw: float  # straight to the AC loads
    genset_dumped_kw: float
    unmet_kw: float


@inlined
def left_for_pv_kw(plant: Ratings, hour: Hour, genset_ac_kw: float, genset_bus_kw: float, room_kw: float) -> float:
    """What the loads and the store can still take, once they have taken all that the gensets make."""
    inverted_kw = min(hour.ac_kw - genset_ac_kw, plant.inverter_kw)
    short_kw = hour.dc_kw + plant.standby_kw + inverted_kw / plant.inverter_efficiency - genset_bus_kw
    return max(short_kw, 0.0) + max(room_kw + min(short_kw, 0.0), 0.0) / plant.controller_efficiency


@inlined
def serve_off_grid(plant: Ratings, hour: Hour, before: State, gensets: Running) -> tuple[OffGridPowers, State]:
    """PV first, then any gensets that run, then the store."""
    charge_kwh = before.charge_kwh
    can_give_kw = min(charge_kwh, plant.max_discharge_kw)
    room_kw = min((hour.capacity_kwh - charge_kwh) / plant.store_efficiency, plant.max_charge_kw)

    # On the AC side the gensets serve what PV leaves, and the rest of their output passes the charger. If their
    # minimum load leaves more than the store can take, they go first and PV is turned down.
    array_kw, genset_ac_kw, genset_bus_kw = hour.array_kw, 0.0, 0.0
    if gensets.members:
        turns_pv_down = (
            array_kw > 0
            and gensets.is_underloaded
            and gensets.power_kw > genset_needed_kw(plant, hour, 0.0, room_kw) + rounding_kw(hour)
        )
        genset_ac_kw = min(gensets.power_kw, shortfalls_kw(plant, hour, 0.0 if turns_pv_down else array_kw)[0])
        genset_bus_kw = (gensets.power_kw - genset_ac_kw) * plant.charger_efficiency
        if turns_pv_down:
            array_kw = min(array_kw, left_for_pv_kw(plant, hour, genset_ac_kw, genset_bus_kw, room_kw))

    # The bus must give the DC loads, the standby, and what is left of the AC loads up to the inverter's capacity.
    ac_left_kw = hour.ac_kw - genset_ac_kw
    inverted_kw = min(ac_left_kw, plant.inverter_kw)
    dc_kw = hour.dc_kw + plant.standby_kw
    wanted_kw = dc_kw + inverted_kw / plant.inverter_efficiency
    at_loads = (hour.dc_kw + inverted_kw) / wanted_kw if dc_kw > NEXT_TO_NOTHING else plant.inverter_efficiency

    # The array and then the gensets give what they can, and store what they have spare. The store gives the rest.
    short_kw, spare_kw = wanted_kw, 0.0
    direct_kw = pv_charged_kw = genset_direct_kw = genset_spare_kw = genset_charged_kw = 0.0
    if array_kw > 0:
        direct_kw = min(array_kw, short_kw)
        short_kw, spare_kw = short_kw - direct_kw, (array_kw - direct_kw) * plant.controller_efficiency
        pv_charged_kw = min(spare_kw, room_kw)
    if gensets.members:
        genset_direct_kw = min(genset_bus_kw, short_kw)
        short_kw, genset_spare_kw = short_kw - genset_direct_kw, genset_bus_kw - genset_direct_kw
        genset_charged_kw = min(genset_spare_kw, room_kw - pv_charged_kw)
    discharged_kw = min(short_kw, can_give_kw)
    gain_kwh = min(spare_kw + genset_spare_kw, plant.max_charge_kw) * plant.store_efficiency
    charge_kwh = min(max(charge_kwh + (gain_kwh - min(short_kw, plant.max_discharge_kw)), 0.0), hour.capacity_kwh)

    unmet_kw = ac_left_kw - inverted_kw + (short_kw - discharged_kw) * at_loads
    powers = OffGridPowers(
        direct_kw=direct_kw,
        genset_direct_kw=genset_direct_kw,
        discharged_kw=discharged_kw,
        pv_charged_kw=pv_charged_kw,
        genset_charged_kw=genset_charged_kw,
        at_loads=at_loads,
        gensets=gensets,
        genset_ac_kw=genset_ac_kw,
        genset_dumped_kw=(genset_spare_kw - genset_charged_kw) / plant.charger_efficiency,
        unmet_kw=unmet_kw if unmet_kw > 2 * rounding_kw(hour) else 0.0,
    )
    is_charging = gensets.members > 0 and charge_kwh < gensets.charges_to_kwh * (1 - TINY_SHARE) - TINY_KWH
    held_h = plant.min_run_hours if gensets.members & ~before.running else before.held_h
    return powers, State(charge_kwh, is_charging, gensets.members, max(held_h - 1, 0))


@inlined
def in_cut(plant: Ratings, hour: Hour) -> Hour:
    """A power cut switches off all but the critical load, which is then served as if off grid."""
    critical_kw = hour.ac_kw * plant.critical_share
    critical = Hour(hour.array_kw, critical_kw, hour.dc_kw, hour.capacity_kwh)
    if unformed_kw(plant, critical) > plant.genset_kw:  # nothing can form a grid, so the PV shuts down
        return Hour(0.0, critical_kw, hour.dc_kw, hour.capacity_kwh)
    return critical
