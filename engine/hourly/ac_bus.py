"""A plant whose array is on the AC side, as dispatch sees it.

The rules know of one bus, with an array and a store on it. Here that bus is the AC one: the array reaches it through
its own inverter, and the battery with its inverter is the store. The store's charge then counts as the AC energy that
it can give, so both of that inverter's losses are taken on charging.
"""

from engine.hourly.quantities import Ratings
from engine.plant.equipment import Plant


def bus_kwh_per_kwh(plant: Plant) -> float:
    """What a kWh from the battery gives to the bus."""
    return float(plant.inverter_efficiency) if plant.array_inverter else 1.0


def on_ac_bus(plant: Plant, on_dc: Ratings) -> Ratings:
    """`on_dc` has the same equipment's ratings, as if the array were on the battery's side of the inverter."""
    assert plant.array_inverter
    efficiency, capacity_kw = on_dc.inverter_efficiency, on_dc.inverter_kw
    to_battery = efficiency * on_dc.controller_efficiency
    return on_dc._replace(
        inverter_kw=capacity_kw + float(plant.array_inverter.power_kw),  # all that the two can give the loads
        inverter_efficiency=1.0,
        controller_efficiency=to_battery,
        store_efficiency=on_dc.store_efficiency * efficiency,
        max_charge_kw=min(on_dc.max_charge_kw, capacity_kw * to_battery),
        max_discharge_kw=min(on_dc.max_discharge_kw * efficiency, capacity_kw),
        charger_efficiency=efficiency,
        is_genset_on_ac=True,
    )
