"""The engine's monthly method in a workbook: its first year on the Energy Model tab, and its steps on Workings."""

from collections.abc import Iterable
from dataclasses import replace

from engine import monthly_method as method
from engine.book import Book
from engine.monthly_method import Flows

_SHOWN_FLOWS = (
    "array_kwh", "delivered_kwh", "spilled_kwh", "load_kwh", "genset_kwh", "unmet_kwh", "fuel", "genset_hours",
    "water_m3", "exported_kwh", "imported_kwh", "discharged_kwh",
)  # fmt: skip


class MonthlyMethod:
    """Making one defines the demand, the sizes and the first year's results."""

    def __init__(self, book: Book) -> None:
        self.book, self.design = book, (design := method.Design(book))
        self.plant = method.electrics_of(book, design.sizes)
        self._worked = method.WorkedYears(book, design.needs, _trend(book))
        self._day, year = self._worked.mean_days(self.plant, design.curve, design.yield_kwh_kwp_d), {}
        for name in _SHOWN_FLOWS:
            total = 0
            if name in self._day:
                months = book.taken(self._day[name], slice(12)) * design.days_used
                total = book.total(book.result(f"energy.monthly.{name}", months))
            year[name] = book.result(f"energy.year.{name}", total)
        self._summarise(year)

    def years(self, names: Iterable[str]) -> Flows:
        """From year 0."""
        return self._by_year(self.book, self._day, names)

    def base_years(self, names: Iterable[str]) -> Flows:
        """Of a base case that is simulated."""
        book, plant = self.book.section("base_case"), method.base_plant_of(self.book, self.design.sizes)
        return self._by_year(book, method.day_flows(book, plant, self._worked.needs, None, 0), names) if plant else {}

    def _by_year(self, book: Book, day: Flows, names: Iterable[str]) -> Flows:
        months = {name: self._worked.by_month(day[name]) for name in names if name in day}
        return {name: book.joined(0, self._worked.by_year(book, name, each)) for name, each in months.items()}

    def _summarise(self, year: Flows) -> None:
        book, design, study = self.book, self.design, self.book.study
        method.demand_figures(design)
        method.energy_figures(book, year, design.sizes.array_kwp)
        method.array_yield_kwh_kwp(book, year["array_kwh"], design.sizes.array_kwp)
        book.result("energy.year.plane_kwh_m2_d", method.mean_of_year(book, design.blend.plane_kwh_m2_d))
        book.result("site.mean_air_temp_c", method.mean_of_year(book, book.input("site.air_temp_c")))
        if study.more_arrays:
            method.array_figures(design, design.roof.plane_kwh_m2_d, design.face_yields_kwh_kwp_d)
            book.result("energy.monthly.cell_temp_c", design.blend.by_daylight(design.roof.cell_temp_c))
        if self.plant.battery:
            method.battery_figures(design, self.plant.battery, self.plant.standby_kw, year["discharged_kwh"])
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
