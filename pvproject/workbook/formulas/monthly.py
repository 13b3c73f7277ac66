"""The engine's monthly method in a workbook: its first year on the Energy Model tab, and its steps on Workings."""

from dataclasses import replace

from engine import monthly_method as method
from engine.book import Amount, Book
from engine.monthly_method import Flows

_SHOWN_FLOWS = (
    "array_kwh", "delivered_kwh", "spilled_kwh", "load_kwh", "genset_kwh", "unmet_kwh", "fuel", "genset_hours",
    "water_m3", "exported_kwh", "imported_kwh", "discharged_kwh",
)  # fmt: skip


def by_months(book: Book, names: tuple[str, ...], base_names: tuple[str, ...]) -> tuple[Flows, Flows]:
    """Defines the first year's results, and gives these flows of the project and of its base case, from year 0."""
    design = method.Design(book)
    plant, base_plant = method.electrics_of(book, design.sizes), method.base_plant_of(book, design.sizes)
    worked = method.WorkedYears(book, design.needs, _trend(book))
    day = worked.mean_days(plant, design.curve, design.yield_kwh_kwp_d)
    _first_year(design, plant, day)

    def by_year(its: Book, flows: Flows, name: str) -> Amount:
        return its.joined(0, worked.by_year(its, name, worked.by_month(flows[name]))) if name in flows else 0

    years, base = {name: by_year(book, day, name) for name in names}, book.section("base_case")
    if plant.battery:
        years["battery_wear"] = plant.battery.wear(by_year(book, day, "discharged_kwh"))
    else:
        years["battery_wear"] = 1 / book.input("battery.rated_calendar_life_years")
    base_day = method.day_flows(base, base_plant, worked.needs, None, 0) if base_plant else {}
    return years, {name: by_year(base, base_day, name) for name in base_names if base_day}


def _first_year(design: method.Design, plant: method.Plant, day: Flows) -> None:
    book, study, year = design.book, design.study, {}
    for name in _SHOWN_FLOWS:
        months = book.taken(day[name], slice(12)) * design.days_used if name in day else None
        total = 0 if months is None else book.total(book.result(f"energy.monthly.{name}", months))
        year[name] = book.result(f"energy.year.{name}", total)
    method.demand_figures(design)
    method.energy_figures(book, year, design.sizes.array_kwp)
    method.array_yield_kwh_kwp(book, year["array_kwh"], design.sizes.array_kwp)
    book.result("energy.year.plane_kwh_m2_d", method.mean_of_year(book, design.blend.plane_kwh_m2_d))
    book.result("site.mean_air_temp_c", method.mean_of_year(book, book.input("site.air_temp_c")))
    if study.more_arrays:
        method.array_figures(design, design.roof.plane_kwh_m2_d, design.face_yields_kwh_kwp_d)
        book.result("energy.monthly.cell_temp_c", design.blend.by_daylight(design.roof.cell_temp_c))
    if plant.battery:
        method.battery_figures(design, plant.battery, plant.standby_kw, year["discharged_kwh"])
    if study.has_pump:
        needed = book.result("energy.monthly.water_needed_m3", design.needs.water_m3_d * design.days_used)
        book.result("energy.year.water_needed_m3", book.total(needed))
        if study.crops:
            method.crop_figures(book)
        if study.pump.is_proportional:
            method.proportional_flow_m3_h(book, design.sizes.pump_kw, book.input("demand.dynamic_head_m"))


def _trend(book: Book) -> method.Trend:
    """For all the years that there is room for. Growth is live only if the workbook has the months of every year."""
    study = book.study
    growth = book.input("demand.growth") if study.demand.growth and not study.has_customers else study.demand.growth
    live = {"degradation": book.input("array.degradation"), "demand_growth": growth}
    return replace(method.Trend.of(study), life_years=len(book.year) - 1, **live)
