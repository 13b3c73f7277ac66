"""The one place where a study and its sizes become a plant."""

from dataclasses import replace
from math import inf

from engine.arrays import Amount
from engine.book import Book
from engine.plant.battery import Bank
from engine.plant.equipment import ArrayInverter, Connection, Plant
from engine.plant.gensets import Engine, Generator
from engine.plant.power_cuts import power_cuts
from engine.plant.pump_set import pump_set_of
from engine.plant.sizes import Sizes
from engine.study import Study
from engine.tariff.listed import Listed


def plant_of(book: Book, sizes: Sizes) -> Plant:
    plant = electrics_of(book, sizes)
    return replace(plant, pump=pump_set_of(book, sizes)) if book.study.has_pump else plant


def electrics_of(book: Book, sizes: Sizes) -> Plant:
    """All but a pump, whose curve takes plain numbers and which the monthly method does without."""
    study = book.study
    own = ArrayInverter(sizes.array_inverter_kw, study.array.inverter_efficiency)
    return Plant(
        sizes.array_kwp,
        sizes.inverter_kw,
        book.input("inverter.efficiency"),
        battery=Bank.of(book, sizes.battery_kwh) if study.has_battery else None,
        genset=_project_genset(book, sizes.genset_kw) if study.has_genset else None,
        grid=_connection(book) if study.has_grid else None,
        array_inverter=own if study.is_ac_coupled else None,
    )


def base_plant_of(book: Book, sizes: Sizes) -> Plant | None:
    """The base case's genset, alone on the AC loads, if it has a size."""
    if not book.study.simulates_base_case:
        return None
    if book.study.shares_genset:
        genset = _generator(book, "genset", sizes.genset_kw, is_on_ac_bus=True)
    else:
        power_kw = book.input("base_case.power_kw")
        if book.study.base_case.more_gensets:
            power_kw = power_kw + book.total(book.input("base_case.more_gensets.*.power_kw"))
        genset = _generator(book, "base_case", power_kw, is_on_ac_bus=True)
    return Plant(array_kwp=0.0, inverter_kw=0.0, inverter_efficiency=book.input("inverter.efficiency"), genset=genset)


def todays_plant_of(study: Study, project: Plant) -> Plant:
    """On grid: the same connection and cuts, with the array and the genset if the site already has them."""
    genset = None
    if project.genset and study.has_genset_today:
        genset = replace(project.genset, is_on_ac_bus=True, dispatch="load_following")
    today = replace(project, battery=None, genset=genset)
    if not study.owns_array:
        return replace(today, array_kwp=0.0, inverter_kw=0.0, array_inverter=None)
    return replace(today, inverter_kw=0.0) if today.array_inverter else today


def _connection(book: Book) -> Connection:
    study = book.study
    grid, battery, capacity_kw = study.grid, study.battery, study.grid.connection_kva or inf
    export_years = study.tariff.export_years if study.sells_by_the_hour else None
    return Connection(
        absorption=book.input("grid.absorption"),
        capacity_kw=capacity_kw,
        export_limit_kw=capacity_kw if grid.export_limit_kw is None else min(grid.export_limit_kw, capacity_kw),
        cuts=power_cuts(grid, study.site.legal_clock) if study.has_cuts else None,
        has_tariff=study.uses_tariff,
        has_own_meter=study.has_own_meter,
        may_export=Listed.of(study).may_export(study),
        hourly_export_years=inf if export_years is None else export_years,
        seeks_lowest_bill=battery.dispatch == "lowest_bill" and not study.has_own_meter,
        charges_battery=battery.grid_charging,
        takes_from_battery=study.battery_may_export,
        reserve=battery.reserve,
        knows_future=battery.foresight == "perfect",
    )


def _project_genset(book: Book, power_kw: Amount) -> Generator:
    genset, engines = book.study.genset, _generator(book, "genset", power_kw, book.chosen("genset.bus", "ac"))
    return replace(engines, dispatch=genset.dispatch, set_point=genset.set_point)


def _generator(book: Book, section: str, power_kw: Amount, is_on_ac_bus: Amount) -> Generator:
    """`section` is the part of the study that describes the first engine, and `power_kw` is that of them all."""
    study, is_projects = book.study, section == "genset"
    first, rows = (study.genset, study.more_gensets) if is_projects else (study.base_case, study.base_case.more_gensets)
    others = [
        Engine(
            row.power_kw,
            first.fuel_per_kwh if row.fuel_per_kwh is None else row.fuel_per_kwh,
            first.no_load_fuel if row.no_load_fuel is None else row.no_load_fuel,
        )
        for row in rows
    ]
    return Generator(
        power_kw,
        is_on_ac_bus,
        fuel_per_kwh=book.input(f"{section}.fuel_per_kwh"),
        no_load_fuel=book.input(f"{section}.no_load_fuel"),
        min_load=book.input(f"{section}.min_load"),
        charger_efficiency=book.input("genset.charger_efficiency"),
        others=tuple(others),
        load_reserve=study.genset.load_reserve,
        pv_reserve=study.genset.pv_reserve,
        min_run_hours=study.genset.min_run_hours if is_projects else 1,
    )
