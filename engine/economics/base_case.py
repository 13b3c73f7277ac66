"""What the project earns, or spares the client."""

from dataclasses import dataclass, replace

from engine.arrays import Amount
from engine.book import Book
from engine.economics.costs import CostAnalysis
from engine.economics.output import Output
from engine.economics.sales import Sales
from engine.economics.timeline import Timeline
from engine.economics.wear import Fleet
from engine.plant.wear import Replacements
from engine.study import BURNING, STATED, THROUGH_THE_LINES, TODAYS_PUMPS, Study
from engine.water.need import head_before_pipe_m
from engine.water.pipes import KWH_PER_M3_M
from engine.water.pumps import full_power_efficiency

_PRICES_PER_KWH = {
    "grid_extension": "base_case.grid_price_per_kwh",
    "primary_batteries": "base_case.battery_cost_per_kwh",
}


@dataclass
class Supply:
    """By year: what the project supplies, and what the base case would need to do the same."""

    metered_kwh: Amount  # what reaches the loads, after any mini-grid's lines
    sold: Amount  # what a unit cost or price is per: m³ of water for a pump, else kWh
    source_kwh: Amount  # what the base case would supply: for water, the input to its pump


@dataclass
class Avoided:
    """In year-0 money."""

    energy_by_year: Amount
    # For the whole of the base case. The project replaces this share of it in each year.
    share: Amount
    capital: Amount = 0.0
    upkeep_by_year: Amount = 0.0
    replacements_by_year: Amount = 0.0  # of its equipment, less the salvage
    salvage: Amount = 0.0  # of the last of those, in the final year
    # In power cuts: what today's genset burns, and the value of the load that only the project serves.
    fuel_by_year: Amount = 0.0
    lost_load_by_year: Amount = 0.0


def engine_key(study: Study, name: str) -> str:
    """The key of this input of the base case's engine."""
    return f"{'genset' if study.shares_genset else 'base_case'}.{name}"


def supply_of(book: Book, output: Output) -> Supply:
    study, metered_kwh = book.study, output.served_kwh
    if study.backs_up_today:  # on grid, a genset that the site has is not the project's
        metered_kwh = output.delivered_kwh
    elif study.has_customers:
        kept = book.constant("after_line_losses", 1 - study.demand.line_losses)
        metered_kwh = book.step("metered_kwh", metered_kwh * kept)
    if study.has_pump:
        return Supply(metered_kwh, output.water_m3, _todays_pump_kwh(book, output.water_m3))
    if study.has_cuts:  # what is served in a cut spares the grid nothing
        return Supply(metered_kwh, metered_kwh, output.served_kwh - output.base_kwh - output.regained_kwh)
    bears_line_losses = study.base_case_kind in THROUGH_THE_LINES
    return Supply(metered_kwh, metered_kwh, output.served_kwh if bears_line_losses else metered_kwh)


def _todays_pump_kwh(book: Book, water_m3: Amount) -> Amount:
    """The pipe is the project's, so today's pump is not charged for that pipe's friction."""
    study, pump = book.study, book.study.pump
    if study.method == "hourly":
        head_m = book.constant("Head before the pipe's friction, m", pump.dynamic_head_m)
    else:
        head_m = head_before_pipe_m(book)
    if study.base_case_kind in TODAYS_PUMPS:
        efficiency = book.input("base_case.pump_efficiency")
    elif pump.is_chosen:
        efficiency = book.given("water.base_pump_efficiency", full_power_efficiency(pump.without_pipe()))
    else:
        efficiency = book.input("pump.efficiency")
    return book.step("todays_pump_kwh", water_m3 * KWH_PER_M3_M * head_m / efficiency)


def base_fuel(book: Book, output: Output, supply: Supply) -> Amount:
    """What the base case's engine would burn each year for the demand that the project serves."""
    if book.study.simulates_base_case:
        return output.base_fuel * output.base_share
    return supply.source_kwh * book.input("base_case.fuel_per_kwh")


def base_fuel_price(costs: CostAnalysis) -> Amount:
    return costs.fuel_price if costs.book.study.shares_genset else costs.book.input("base_case.fuel_price")


def sale_has_ended(book: Book) -> Amount:
    """By year, for a solar farm that the monthly method works out, and which so has no bills."""
    last_year = book.input("tariff.export_years")
    return book.both(book.is_number(last_year), book.year > last_year)


def energy_value(book: Book, output: Output, supply: Supply, sales: Sales, costs: CostAnalysis) -> Amount:
    study, kind = book.study, book.study.base_case_kind
    if study.uses_tariff:
        return output.bill_saving
    if study.is_solar_farm:
        price = book.optional("finance.export_price_per_kwh", book.input("finance.energy_price_per_kwh"))
        return supply.source_kwh * book.where(sale_has_ended(book), book.input("tariff.export_price_after"), price)
    if kind == "sales":
        return supply.metered_kwh * sales.tariff_by_year * book.input("finance.collection")
    if kind == "none":
        return 0.0
    if kind == "water_price":
        return output.water_m3 * book.input("base_case.price_per_m3")
    if kind in BURNING:
        return base_fuel(book, output, supply) * base_fuel_price(costs)
    price = book.input(_PRICES_PER_KWH.get(kind, "finance.energy_price_per_kwh"))
    if not (study.has_grid and study.has_loads):
        return supply.source_kwh * price
    return supply.source_kwh * price + output.exported_kwh * (
        book.optional("finance.export_price_per_kwh", price) - price
    )


def avoided(time: Timeline, output: Output, energy: Amount, costs: CostAnalysis) -> Avoided:
    book, study, share = time.book, time.book.study, output.base_share
    # The project's own cost rows price a genset that the site has.
    todays = costs.todays_genset
    with_genset = Avoided(energy, share, 0.0, todays.upkeep_by_year, todays.replacements_by_year, todays.salvage)
    if study.has_cuts:
        fuel = output.base_fuel * costs.fuel_price if study.backs_up_today else 0.0
        lost_load = book.input("grid.lost_load_per_kwh") * output.regained_kwh
        return replace(with_genset, share=time.running, fuel_by_year=fuel, lost_load_by_year=lost_load)
    if study.shares_genset:
        return replace(with_genset, upkeep_by_year=todays.upkeep_by_year + book.input("base_case.annual_cost"))
    if study.base_case_kind in STATED:
        return Avoided(energy, time.running)
    if study.base_case_kind == "grid_extension":
        line = book.input("base_case.distance_km") * book.input("base_case.line_cost_per_km")
        return Avoided(
            energy, share, book.input("base_case.connection_cost") + line, line * book.input("base_case.line_upkeep")
        )

    upkeep = book.input("base_case.annual_cost")
    if study.simulates_base_case:
        upkeep = upkeep + book.input("base_case.upkeep_per_hour") * output.base_hours
    capital, price = book.input("base_case.initial_cost"), book.input("base_case.replacement_cost")
    book = book.section("base_case")
    fleet = base_fleet(book, output, costs)
    salvage = book.step("salvage", fleet.salvage(book, price, lambda: capital))
    return Avoided(energy, share, capital, upkeep, price * fleet.by_year - time.at_the_end(salvage), salvage)


def base_fleet(book: Book, output: Output, costs: CostAnalysis) -> Fleet:
    """When the base case's own equipment is replaced."""
    study, base = book.study, book.study.base_case

    def schedule(book: Book, hours: Amount) -> Replacements:
        wear = 1 / book.input("base_case.replacement_years")
        if study.simulates_base_case:
            life_hours = book.input("base_case.life_hours")
            wear = book.where(book.is_number(life_hours), hours / life_hours, wear)
        return costs.wear.of_part(book, wear)

    total_kw = (base.power_kw or 0) + sum(row.power_kw for row in base.more_gensets)
    return Fleet.of(book, total_kw, base.more_gensets, output.base_hours_by_genset, schedule)
