"""What is added to the plant after it is built: one expansion, and customers who connect later."""

from dataclasses import replace

import numpy as np

from engine.arrays import Array, ratio
from engine.number_book import NumberBook
from engine.plant.battery import Bank
from engine.plant.equipment import Plant
from engine.plant.loads.village import connections_by_year
from engine.plant.sizes import Sizes
from engine.plant.trend import Newer
from engine.study import Study

EXPANDED = ("array_kwp", "array_m2", "modules", "battery_kwh", "batteries", "inverter_kw", "array_inverter_kw")


def expanded(study: Study, plant: Plant) -> tuple[Plant, Newer]:
    """The larger plant, and how much of it is new."""
    more = study.expansion
    array_kwp = plant.array_kwp + more.array_kwp
    battery_kwh = more.battery_kwh + (plant.battery.nominal_kwh if plant.battery else 0.0)
    bank = Bank.of(NumberBook(study), battery_kwh)
    larger = replace(
        plant.with_more_array(more.array_kwp), inverter_kw=plant.inverter_kw + more.inverter_kw, battery=bank
    )
    return larger, Newer(
        more.year, float(ratio(more.array_kwp, array_kwp)), float(ratio(more.battery_kwh, battery_kwh))
    )


def added_units(study: Study, life_years: int) -> dict[str, Array]:
    """By the size that a cost row follows: how much more than at first is in service in each year from 0."""
    years, added = np.arange(life_years + 1), {}
    if study.has_customers:
        connections = connections_by_year(study)
        added["connections"] = np.maximum(connections[years] - connections[1], 0)
    if study.expands:
        more = study.expansion
        own_kw = more.array_kwp if study.is_ac_coupled else 0
        sizes = Sizes.of(
            NumberBook(study), more.array_kwp, more.battery_kwh, inverter_kw=more.inverter_kw, array_inverter_kw=own_kw
        )
        added |= {name: np.where(years >= more.year, getattr(sizes, name), 0.0) for name in EXPANDED}
    return added
