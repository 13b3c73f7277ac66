"""A mean day's energy account (RETScreen eq. 22, 23, 35 to 44, 51 and 52)."""

from engine.arrays import NEXT_TO_NOTHING, Amount
from engine.book import Book
from engine.monthly.battery_table import battery_share
from engine.monthly.genset import GensetDay, genset_day, hours_without_sun
from engine.monthly.utilisability import Curve, direct_kwh_d
from engine.plant.battery import Bank
from engine.plant.equipment import Connection, Generator, Plant
from engine.plant.loads.demand import Needs
from engine.water.need import water_need

# By their names in an `Account`. One that is left out is zero.
Flows = dict[str, Amount]


def day_flows(book: Book, plant: Plant, needs: Needs, curve: Curve | None, array_kwh_d: Amount) -> Flows:
    """The curve is for electric loads, if there are any."""
    if plant.grid:
        flows = _on_grid(book, plant.grid, plant.inverter_efficiency, needs, curve, array_kwh_d)
    elif plant.battery and curve:
        needs = needs.with_standby(book.step("The inverter's standby, kWh/d", 24 * plant.standby_kw))
        flows = _off_grid(book, plant.battery, plant.genset, needs, curve, array_kwh_d)
    elif plant.genset:
        flows = _genset_alone(book, plant.genset, needs)
    else:
        flows = _pumping(book, needs, array_kwh_d)
    return {"array_kwh": array_kwh_d} | flows


def _direct_kwh_d(book: Book, needs: Needs, curve: Curve, array: Amount) -> Amount:
    """What the loads take straight from the array, as DC."""
    continuous = direct_kwh_d(book, array, needs.continuous_kwh_d, curve)
    return book.step("Direct (eq. 36)", continuous + book.minimum(needs.matched_kwh_d, array - continuous))


def _on_grid(
    book: Book, grid: Connection, efficiency: Amount, needs: Needs, curve: Curve | None, array: Amount
) -> Flows:
    made, used, at_site = array * efficiency, 0.0, {}
    if curve:
        used = book.minimum(_direct_kwh_d(book, needs, curve, array) * efficiency, needs.load_kwh_d)
        used = book.step("Used on site, kWh/d", used)
        exported = (made - used) * grid.absorption
        at_site = {"load_kwh": needs.load_kwh_d, "exported_kwh": exported, "imported_kwh": needs.load_kwh_d - used}
    return at_site | {
        "delivered_kwh": used + (made - used) * grid.absorption,
        "conversion_loss_kwh": array - made,
        "spilled_kwh": (made - used) * (1 - grid.absorption),
    }


def _pumping(book: Book, needs: Needs, array: Amount) -> Flows:
    water, usable = water_need(book), book.minimum(needs.dc_kwh_d, array)
    if water.flow_limit_m3_h is not None:
        kwh_per_m3 = book.ratio(needs.dc_kwh_d, needs.water_m3_d)
        usable = book.minimum(usable, water.flow_limit_m3_h * needs.hours_by_day * kwh_per_m3)
    used = book.step("Used by the pump, kWh/d", usable)
    met = book.ratio(used, needs.dc_kwh_d, 1)
    return {
        "delivered_kwh": used * water.system_efficiency,
        "conversion_loss_kwh": used * (1 - water.system_efficiency),
        "spilled_kwh": array - used,
        "load_kwh": needs.load_kwh_d,
        "unmet_kwh": needs.load_kwh_d * (1 - met),
        "water_m3": needs.water_m3_d * met,
    }


def _off_grid(book: Book, battery: Bank, genset: Generator | None, needs: Needs, curve: Curve, array: Amount) -> Flows:
    """Each amount is as DC until it is turned into energy at the loads."""
    at_loads = book.step("Load ÷ DC load", book.ratio(needs.load_kwh_d, needs.dc_kwh_d, 1))
    direct = _direct_kwh_d(book, needs, curve, array)
    rest = needs.dc_kwh_d - direct  # a rounding error must not pass for load, since it would start the genset
    rest = book.step("Load left (eq. 40)", book.where(rest > 1e-12 * needs.dc_kwh_d, rest, 0))
    through = battery.controller_efficiency * battery.efficiency
    share = battery_share(book, book.ratio((array - direct) * through, rest), book.ratio(battery.usable_kwh, rest))
    stored = book.step("Through the battery", rest * share)
    flows = {
        "delivered_kwh": (direct + stored) * at_loads,
        "conversion_loss_kwh": (direct + stored) * (1 - at_loads),
        "spilled_kwh": book.maximum(array - direct - stored / through, 0),
        "battery_loss_kwh": stored / through - stored,
        "load_kwh": needs.load_kwh_d,
    }
    if not genset:
        return flows | {"unmet_kwh": (rest - stored) * at_loads, "discharged_kwh": stored}
    hours = hours_without_sun(book, needs, book.ratio(array - direct, array)) * book.ratio(rest - stored, rest)
    day = genset_day(book, genset, battery, needs, rest - stored, book.step("Hours that need the genset", hours))
    return flows | _from_genset(day, rest - stored, at_loads) | {"discharged_kwh": stored + day.through_battery_kwh}


def _genset_alone(book: Book, genset: Generator, needs: Needs) -> Flows:
    hours = book.where(needs.dc_kwh_d > NEXT_TO_NOTHING, needs.hours_by_day + needs.hours_by_night, 0)
    day = genset_day(book, genset, None, needs, needs.dc_kwh_d, hours)
    at_loads = book.ratio(needs.load_kwh_d, needs.dc_kwh_d, 1)
    return {"load_kwh": needs.load_kwh_d} | _from_genset(day, needs.dc_kwh_d, at_loads)


def _from_genset(day: GensetDay, wanted_kwh: Amount, at_loads: Amount) -> Flows:
    return {
        "genset_kwh": day.served_kwh * at_loads,
        "unmet_kwh": (wanted_kwh - day.served_kwh) * at_loads,
        "fuel": day.fuel,
        "genset_hours": day.running_hours,
    }
