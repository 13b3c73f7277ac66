"""The year's figures that are read off a design and its flows. Each is given by its name in the results."""

from collections.abc import Mapping, Sequence

from engine.arrays import Amount
from engine.book import FAR, Book
from engine.book_months import days_used, mean_of_year, month_days
from engine.design import Design
from engine.messages import Message
from engine.plant.battery import Bank
from engine.plant.loads.profiles import scatter_in_cuts_kwh_d
from engine.water.crops import crop_needs
from engine.water.pipes import KWH_PER_M3_M

Figures = dict[str, Amount]
NO_DEMAND, NO_ARRAY = Message("without_demand"), Message("no_array")


def _named(book: Book, section: str, **figures: Amount) -> Figures:
    return {name: book.result(f"{section}.{name}", amount) for name, amount in figures.items()}


def demand_figures(design: Design) -> Figures:
    book, needs, is_water = design.book, design.needs, design.study.has_pump
    load, dc = (mean_of_year(book, kwh_d) for kwh_d in (needs.load_kwh_d, needs.dc_kwh_d))
    if more_kwh_d := scatter_in_cuts_kwh_d(design.study):
        load, dc = load + more_kwh_d, dc + more_kwh_d / book.input("inverter.efficiency")
    return _named(
        book,
        "demand",
        load_kwh_d=0.0 if is_water else load,
        hydraulic_kwh_d=load if is_water else 0.0,
        pump_kwh_d=dc if is_water else 0.0,
        dc_kwh_d=dc,
        water_m3_d=mean_of_year(book, needs.water_m3_d) if is_water else 0.0,
    )


def crop_figures(book: Book) -> Figures:
    crops = crop_needs(book)
    crops_m3 = book.result("water.crops_m3", book.dot(crops.m3_d, month_days(book)))
    reference_mm_d, rain_mm = mean_of_year(book, crops.reference_mm_d), book.total(book.input("irrigation.rain_mm"))
    others = _named(book, "water", reference_mm_d=reference_mm_d, rain_mm=rain_mm, crops_m3_d=crops_m3 / 365)
    return others | {"crops_m3": crops_m3}


def proportional_flow_m3_h(book: Book, pump_kw: Amount, head_m: Amount) -> Amount:
    """The flow at full power of a pump whose flow is in proportion to its power."""
    return book.result(
        "demand.full_flow_m3_h", book.ratio(pump_kw * book.input("pump.efficiency"), head_m * KWH_PER_M3_M)
    )


def array_figures(
    design: Design, planes_kwh_m2_d: Sequence[Amount], yields_kwh_kwp_d: Sequence[Amount]
) -> list[Figures]:
    """Each array's figures, from the sun on each face and its yield."""
    book, lines = design.book, []
    for row, (kwp, face) in enumerate(zip(design.powers_kwp, design.roof.face_of_array, strict=True)):
        plane, made = mean_of_year(book, planes_kwh_m2_d[face]), book.dot(yields_kwh_kwp_d[face], days_used(book))
        line = _named(book, f"arrays.{row}", plane_kwh_m2_d=plane, yield_kwh_kwp=made)
        lines.append(line | array_energy(book, row, kwp, line["yield_kwh_kwp"]))
    return lines


def array_energy(book: Book, row: int, kwp: Amount, yield_kwh_kwp: Amount) -> Figures:
    """The power and the yearly output of one of several arrays."""
    kwp = book.result(f"arrays.{row}.power_kwp", kwp) if row else kwp
    return {"power_kwp": kwp} | _named(book, f"arrays.{row}", array_kwh=kwp * yield_kwh_kwp)


def energy_figures(book: Book, year: Mapping[str, Amount], array_kwp: Amount) -> Figures:
    """The shares of the load that are solar and that are met, and the yield, from the first year's flows."""
    load_kwh, no_demand, no_array = year["load_kwh"], book.undefined(NO_DEMAND), book.undefined(NO_ARRAY)
    own_kwh = year["delivered_kwh"] - year["exported_kwh"]
    if book.study.battery_may_export:
        own_kwh = own_kwh + year["resold_kwh"]
    return _named(
        book,
        "energy.year",
        solar_share=book.ratio(own_kwh, load_kwh, no_demand),
        served_share=book.ratio(load_kwh - year["unmet_kwh"], load_kwh, no_demand),
        specific_yield_kwh_kwp=book.ratio(year["delivered_kwh"], array_kwp, no_array),
    )


def array_yield_kwh_kwp(book: Book, array_kwh: Amount, array_kwp: Amount) -> Amount:
    return book.result("energy.year.yield_kwh_kwp", book.ratio(array_kwh, array_kwp, book.undefined(NO_ARRAY)))


def battery_figures(design: Design, bank: Bank, standby_kw: Amount, discharged_kwh: Amount) -> Figures:
    book = design.book
    daily_kwh = book.where(design.days_used > 0, design.needs.dc_kwh_d + 24 * standby_kw, 0)
    fewest = book.least(book.step("Days that the battery lasts", book.ratio(bank.usable_kwh, daily_kwh, FAR)))
    return _named(
        book,
        "battery",
        lasts_days=book.where(fewest < FAR, fewest, book.undefined(NO_DEMAND)),
        cycles=bank.cycles(discharged_kwh),
        life_years=1 / bank.wear(discharged_kwh),
    )
