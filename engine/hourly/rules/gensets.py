"""Whether any genset runs in an hour, which of them do, and how hard."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.hourly.compiling import inlined, unsigned
from engine.hourly.quantities import Hour, Lineup, Ratings, State
from engine.hourly.rules import TINY_KWH, TINY_SHARE

# Whatever its rated power, a battery forms a grid only for a load that it could carry for this long.
BRIDGING_H = 5 / 60
# Of its rating: what an inverter gives for the minutes that a reserve is called on. Our own round figure.
BRIEF_OVERLOAD = 1.1


class Running(NamedTuple):
    """The gensets that run in one hour."""

    members: int  # as in `Lineup`
    power_kw: float
    loading: float  # each one's output as a share of its rating
    fuel: float
    is_underloaded: bool  # their minimum load is more than was asked of them
    charges_to_kwh: float  # cycle charging keeps them running until the battery holds this


STOPPED = Running(0, 0.0, 0.0, 0.0, False, 0.0)


@inlined
def rounding_kw(hour: Hour) -> float:
    return TINY_KWH + TINY_SHARE * (hour.ac_kw + hour.dc_kw)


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
def at_its_worst(plant: Ratings, hour: Hour) -> Hour:
    """What the reserve is held for: the load has risen, and a cloud has covered the array."""
    ac_kw, dc_kw = hour.ac_kw * (1 + plant.load_reserve), hour.dc_kw * (1 + plant.load_reserve)
    return Hour(hour.array_kw * (1 - plant.pv_reserve), ac_kw, dc_kw, hour.capacity_kwh)


@inlined
def must_spin_kw(plant: Ratings, hour: Hour, charge_kwh: float) -> float:
    """The capacity that must be running, for the load and the reserve that the array and the store cannot hold."""
    worst, can_give_kw = at_its_worst(plant, hour), min(charge_kwh, plant.max_discharge_kw)
    wanted_kw = worst.dc_kw + plant.standby_kw + worst.ac_kw / plant.inverter_efficiency
    if worst.ac_kw <= plant.inverter_kw and wanted_kw <= worst.array_kw + can_give_kw:
        return 0.0
    if plant.inverter_kw < worst.ac_kw <= plant.inverter_kw * BRIEF_OVERLOAD * (1 + TINY_SHARE):
        worst = Hour(worst.array_kw, max(plant.inverter_kw, hour.ac_kw), worst.dc_kw, hour.capacity_kwh)
    return genset_needed_kw(plant, worst, can_give_kw, 0.0) - rounding_kw(hour)


@inlined
def unformed_kw(plant: Ratings, hour: Hour) -> float:
    """PV follows a grid that something else forms. This is the inverter's load beyond what the battery could carry."""
    battery_kw = min(plant.max_discharge_kw, hour.capacity_kwh / BRIDGING_H) * plant.inverter_efficiency
    return min(hour.ac_kw, plant.inverter_kw) * (1 - TINY_SHARE) - battery_kw


@inlined
def asked_kw(plant: Ratings, hour: Hour, charge_kwh: float, set_point_kwh: float) -> float:
    """To carry the load and bring the battery to the set point, which under load following is its lowest charge.

    Cycle charging spares a battery that is above the set point.
    """
    above_kwh = charge_kwh - set_point_kwh
    if above_kwh >= 0:
        return genset_needed_kw(
            plant, hour, 0.0 if plant.cycle_charges else min(above_kwh, plant.max_discharge_kw), 0.0
        )
    room_kw = min(-above_kwh / plant.store_efficiency, plant.max_charge_kw)
    if room_kw - hour.array_kw >= plant.genset_kw:  # the battery alone can take all that they make
        return plant.genset_kw
    return genset_needed_kw(plant, hour, 0.0, room_kw)


@inlined
def lineup_at(lineups: Array, row: int) -> Lineup:
    at = unsigned(row)
    return Lineup(int(lineups[at, 0]), lineups[at, 1], lineups[at, 2], lineups[at, 3])


@inlined
def output_kw(plant: Ratings, lineup: Lineup, wanted_kw: float) -> float:
    return min(max(wanted_kw, plant.genset_min_load * lineup.rated_kw), lineup.rated_kw)


@inlined
def thriftiest(plant: Ratings, lineups: Array, spinning_kw: float, wanted_kw: float, held: int) -> Lineup:
    """Of the line-ups with this capacity that keep the `held` gensets, the one that burns least for each kWh of use.

    If none has the capacity, all the gensets run.
    """
    best, least = len(lineups) - 1, np.inf
    for row in range(len(lineups) if best else 0):
        lineup = lineup_at(lineups, row)
        if lineup.rated_kw >= spinning_kw and lineup.members & held == held:
            power_kw = output_kw(plant, lineup, wanted_kw)
            fuel_per_kwh = (lineup.idle_fuel + lineup.fuel_per_kwh * power_kw) / (min(power_kw, wanted_kw) + TINY_KWH)
            if fuel_per_kwh < least * (1 - TINY_SHARE):
                best, least = row, fuel_per_kwh
    return lineup_at(lineups, best)


@inlined
def must_run(plant: Ratings, hour: Hour, before: State, spinning_kw: float) -> bool:
    """The array and the store fall short or cannot form the grid, or a genset has only just started."""
    return spinning_kw > 0 or before.held_h > 0 or unformed_kw(plant, hour) > 0


@inlined
def run_gensets(
    plant: Ratings, lineups: Array, hour: Hour, before: State, spinning_kw: float, set_point_kwh: float
) -> Running:
    """In an hour in which they must run, or in which cycle charging has yet to reach its set point."""
    wanted_kw = asked_kw(plant, hour, before.charge_kwh, set_point_kwh)
    lineup = thriftiest(plant, lineups, spinning_kw, wanted_kw, before.running if before.held_h > 0 else 0)
    power_kw = output_kw(plant, lineup, wanted_kw)
    if power_kw == 0 and not must_run(plant, hour, before, spinning_kw):  # the array alone finishes the charge
        return STOPPED
    return Running(
        members=lineup.members,
        power_kw=power_kw,
        loading=power_kw / lineup.rated_kw,
        fuel=lineup.idle_fuel + lineup.fuel_per_kwh * power_kw,
        is_underloaded=power_kw > wanted_kw,
        charges_to_kwh=set_point_kwh if plant.cycle_charges and (spinning_kw > 0 or before.is_charging) else 0.0,
    )
