"""What the system makes in each year (engine/monthly/life.py, engine/economics/output.py)."""

from dataclasses import fields
from typing import Any

import numpy as np

from engine.book import Array, Book, step_name
from engine.economics import Output, Timeline, engine_key
from engine.monthly_method import Flows
from engine.results import Workings
from pvproject.workbook.formulas.cells import Cells
from pvproject.workbook.formulas.expr import MAX, MIN, Expr, lift, ratio, stack
from pvproject.workbook.formulas.labels import label_of
from pvproject.workbook.formulas.monthly import BASE_FLOWS, MonthlyMethod
from pvproject.workbook.formulas.resizing import Resizing

_FLOWS = ("delivered_kwh", "genset_kwh", "load_kwh", "fuel", "genset_hours", "water_m3", "exported_kwh")


def output_of(cells: Cells, time: Timeline, workings: Workings, resizing: Resizing | None) -> Output:
    """But for the savings on a bill."""
    study = cells.study
    yearly = _simulated(cells, time.book, workings, resizing) if resizing else _by_months(cells, time, workings)
    made = {name: cells.work(name, column * time.running) for name, column in yearly.items()}
    made["served_kwh"] = served = cells.work("Served, kWh", made["delivered_kwh"] + made["genset_kwh"])
    share = MIN(ratio(served, made["base_kwh"]), 1) if study.simulates_base_case else ratio(served, made["load_kwh"])
    made["base_share"] = cells.work("Share of the base case replaced", share)
    figures: dict[str, Any] = {field.name: made.get(field.name, 0) for field in fields(Output)}
    for each in ("each_genset_hours", "each_base_hours"):
        figures[each] = tuple(hours for name, hours in made.items() if name.startswith(each))
    return Output(**figures)


def _simulated(cells: Cells, book: Book, workings: Workings, resizing: Resizing) -> Flows:
    life, base = workings.life, workings.base_years
    assert life
    yearly = {name: flow for name, flow in life.years.flows.items() if name in _FLOWS or name.startswith("each_")}
    yearly["cycling"] = _cycling(cells, workings)
    resized = list(yearly)
    if base:
        yearly |= {name: getattr(base, own) for name, own in BASE_FLOWS.items()}
        if base.each_genset_hours is not None:
            yearly |= {f"each_base_hours.{at}": hours for at, hours in enumerate(base.each_genset_hours)}
        yearly["regained_kwh"] = base.unmet_kwh - life.years.unmet_kwh
    flows = {
        name: cells.constants(label_of("Hourly: {name}", {"name": name}), np.insert(values, 0, 0))
        for name, values in yearly.items()
    }
    if cells.study.simulates_base_case and not cells.study.more_base_gensets:  # it was run with a fuel use of 1
        key = engine_key(cells.study, "fuel_per_kwh")
        # The project's own fuel cannot follow that cell, so neither may the fuel of the same genset without it.
        flows["base_fuel"] *= cells.state.value(key) if cells.study.shares_genset else cells[key]
    resizing.first_year(book)
    flows |= {name: resizing.years(name, flows[name]) for name in resized}
    flows["battery_wear"] = MAX(flows.pop("cycling"), 1 / cells.state.value("battery.rated_calendar_life_years"))
    if cells.study.has_cuts:
        flows["regained_kwh"] -= resizing.yearly_shift("unmet_kwh", len(flows["regained_kwh"]))
    if base and cells.study.owns_array:  # what that would deliver anyway is not the project's
        for name in ("delivered_kwh", "exported_kwh"):
            flows[name] -= cells.constants(
                label_of("Hourly, today: {name}", {"name": name}), np.insert(getattr(base, name), 0, 0)
            )
    if cells.state.value("sizes.battery_kwh"):
        cells.define("battery.life_years", 1 / flows["battery_wear"][1])
    return flows


def _cycling(cells: Cells, workings: Workings) -> Array:
    """The share of the battery's cycle life that each year uses."""
    study, life = cells.study, workings.life
    assert life
    added_kwh = workings.added.get("battery_kwh", np.zeros(len(life.battery_wear) + 1))[1:]
    cycle_kwh = (cells.state.value("sizes.battery_kwh") + added_kwh) * study.battery.max_depth_of_discharge
    lasts_kwh = cycle_kwh * cells.state.value("battery.rated_cycle_life")
    return life.years.discharged_kwh / np.where(lasts_kwh > 0, lasts_kwh, np.inf)


def _demand_by_age(cells: Cells, time: Timeline, workings: Workings) -> Expr:
    """Against the first year's, from that year on."""
    ages = np.arange(len(time.year) - 1)
    if workings.village is None:
        return (1 + cells["demand.growth"]) ** lift(ages)
    factors = (1 + cells.study.demand.growth) ** ages * workings.village.energy_factor[ages + 1]
    return cells.constants("Demand, against the first year's", factors)


def _by_months(cells: Cells, time: Timeline, workings: Workings) -> Flows:
    method, kept = MonthlyMethod(time.book), 1 - cells["array.degradation"]
    names = [*_FLOWS, "discharged_kwh", *(BASE_FLOWS if cells.study.simulates_base_case else ())]
    first = method.first_year()
    if cells.study.demand.growth or workings.village:
        grown = _demand_by_age(cells, time, workings)
        later = method.years(step_name("From year 2"), kept ** np.arange(1, len(grown)), grown[1:], names)
        yearly = {name: stack(0, first[name], later[name]) for name in names}
    else:
        last = method.years(step_name("Last year"), kept ** (time.last - 1), None, names)
        aged = ratio(1 - kept ** MAX(time.year - 1, 0), 1 - kept ** (time.last - 1))
        aged = cells.work("Share of the life's ageing", aged)
        yearly = {name: first[name] + (last[name] - first[name]) * aged for name in names}
    bank = method.plant.battery
    wear = bank.wear(yearly["discharged_kwh"]) if bank else 1 / cells["battery.rated_calendar_life_years"]
    return yearly | {"battery_wear": wear}
