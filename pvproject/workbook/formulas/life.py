"""Each year's flows as columns of cells, from either method, and the output that the engine reads off them."""

from dataclasses import fields

import numpy as np

from engine.book import Book
from engine.economics import Output, Timeline, engine_key
from engine.monthly_method import Account, Flows
from engine.plant import yearly_wear
from engine.results import Workings
from pvproject.workbook.formulas.book import FormulaBook
from pvproject.workbook.formulas.monthly import by_months
from pvproject.workbook.formulas.resizing import Resizing

# Those that the money rests on.
_FLOWS = ("delivered_kwh", "genset_kwh", "load_kwh", "fuel", "genset_hours", "water_m3", "exported_kwh")
_BASE_FLOWS = ("genset_kwh", "genset_hours", "fuel")
_EACH_GENSET = "each_genset_hours"


def monthly_output(time: Timeline) -> Output:
    return _output(time, *by_months(time.book, _FLOWS, _BASE_FLOWS))


def hourly_output(book: FormulaBook, time: Timeline, workings: Workings, resizing: Resizing) -> Output:
    """But for the savings on a bill."""
    resizing.first_year()
    exported = _exported(book, workings.years.flows | {"cycling": workings.cycling}, (*_FLOWS, "cycling"))
    years = {name: resizing.years(name, flow) for name, flow in exported.items()}
    wear = yearly_wear(book, years.pop("cycling"), book.cells.state.value("battery.rated_calendar_life_years"))
    if book.cells.state.value("sizes.battery_kwh"):
        book.result("battery.life_years", 1 / wear[1])
    base = _hourly_base(book, workings.base_years) if workings.base_years else {}
    return _output(time, years | {"battery_wear": wear}, base)


def _hourly_base(book: FormulaBook, years: Account) -> Flows:
    study, cells = book.study, book.cells
    from_array = ("delivered_kwh", "exported_kwh") if study.owns_array else ()
    base = _exported(book.section("base_case"), years.flows, _BASE_FLOWS + from_array)
    if study.simulates_base_case and not study.more_base_gensets:  # it was run with a fuel use of 1
        key = engine_key(study, "fuel_per_kwh")
        # The project's own fuel cannot follow that cell, so neither may the fuel of the same genset without it.
        base["fuel"] *= cells.state.value(key) if study.shares_genset else cells[key]
    return base


def _exported(book: Book, flows: Flows, names: tuple[str, ...]) -> Flows:
    """From year 0. What is not met counts only in power cuts."""
    names += ("unmet_kwh",) if book.study.has_cuts else ()
    return {
        name: book.constant("Hourly: {name}", np.insert(flow, 0, 0), name=name)
        for name, flow in flows.items()
        if name in names or name.startswith(_EACH_GENSET)
    }


def _output(time: Timeline, years: Flows, base: Flows) -> Output:
    def in_service(book: Book, flows: Flows) -> Flows:
        return {name: book.step(name, flow * time.running) for name, flow in flows.items()}

    years, base = in_service(time.book, years), in_service(time.book.section("base_case"), base)
    return Output.in_book(time.book, _account(years), years["battery_wear"], _account(base) if base else None)


def _account(flows: Flows) -> Account:
    """A flow that is left out is 0."""
    known = {field.name: flows.get(field.name, 0) for field in fields(Account)}
    known[_EACH_GENSET] = [hours for name, hours in flows.items() if name.startswith(_EACH_GENSET)] or None
    return Account(**known)
