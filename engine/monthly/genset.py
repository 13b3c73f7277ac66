"""A genset's mean day: eq. 43 and 44, and our additions for an AC bus and for a battery too small to let it rest."""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.book import Book
from engine.plant.battery import Bank
from engine.plant.gensets import Generator
from engine.plant.loads.demand import Needs

# Eq. 44 sends all of the genset's energy through the battery. That is phased in up to this many hours of the mean
# load in storage, so that fuel does not jump as a battery shrinks to nothing.
THROUGH_BATTERY_H = 0.1
# With this many hours of its full output in storage, a genset runs flat out or not at all.
RESTING_H = 1.0
# With this many hours of the AC load in storage, a battery has the power to form the grid, and the genset may stop.
FORMING_H = 0.5


@dataclass(frozen=True)
class GensetDay:
    served_kwh: Amount  # as DC
    through_battery_kwh: Amount  # as DC
    running_hours: Amount
    fuel: Amount


def hours_without_sun(book: Book, needs: Needs, spare_share: Amount) -> Amount:
    """In which the array alone cannot carry the load.

    Take the day's output as a triangle. If a share of it lies above the load, it does so for the square root of that
    share of the day.
    """
    spare_share = book.maximum(spare_share - 1e-9, 0)  # the root would magnify what is only rounding
    return needs.hours_by_night + needs.hours_by_day * (1 - book.sqrt(spare_share))


def genset_day(
    book: Book, genset: Generator, battery: Bank | None, needs: Needs, wanted_kwh: Amount, hours_needed: Amount
) -> GensetDay:
    """`wanted_kwh` is what PV leaves of the load, as DC. Without a battery, it falls in `hours_needed`."""
    storage_kwh, battery_efficiency = (battery.usable_kwh, battery.efficiency) if battery else (0.0, 1.0)
    power_kw, charger, is_on_ac = genset.power_kw, genset.charger_efficiency, genset.is_on_ac_bus
    dc_loads_kwh = needs.load_kwh_d - needs.ac_kwh_d + needs.standby_kwh_d
    from_ac_bus = book.ratio(needs.ac_kwh_d + dc_loads_kwh / charger, needs.dc_kwh_d, 1)
    made_per_kwh = book.step("Made for each kWh as DC", book.where(is_on_ac, from_ac_bus, 1 / charger))
    served_kwh = book.step("From the genset (eq. 43)", book.minimum(wanted_kwh, 24 * power_kw / made_per_kwh))
    stored_share = book.minimum(book.ratio(storage_kwh, THROUGH_BATTERY_H * needs.dc_kwh_d / 24), 1)
    # On the AC bus it serves the loads directly while it runs, and stores only the rest of its output.
    spare_share = book.where(is_on_ac, book.maximum(1 - book.ratio(needs.load_kwh_d / 24, power_kw), 0), 1)
    stored_kwh = book.step("Of which through the battery", served_kwh * stored_share * spare_share)
    made_kwh = (served_kwh - stored_kwh) * made_per_kwh + stored_kwh / (charger * battery_efficiency)

    flat_out_h = book.step("Hours at full load (eq. 44)", book.minimum(book.ratio(made_kwh, power_kw), 24))
    resting = book.minimum(book.ratio(storage_kwh, RESTING_H * power_kw, 1), 1)
    forming = book.minimum(book.ratio(storage_kwh * needs.hours_of_ac, FORMING_H * needs.ac_kwh_d, 1), 1)
    forming_h = book.step("Hours to form the grid", book.where(power_kw > 0, (1 - forming) * needs.hours_of_ac, 0))
    hours = flat_out_h + (1 - resting) * book.maximum(hours_needed - flat_out_h, 0)
    hours = book.step("Running hours", book.maximum(hours, forming_h))
    made_kwh = power_kw * book.maximum(flat_out_h, genset.min_load * hours)
    return GensetDay(served_kwh, stored_kwh, hours, genset.as_one.fuel(made_kwh, hours))
