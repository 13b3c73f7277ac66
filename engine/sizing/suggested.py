"""The RETScreen method's rules of thumb (section 2.5.5, eq. 45 to 47), and the sizes that the study uses."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Amount
from engine.book import FAR, Book
from engine.book_months import days_used
from engine.figures import Figure, figure
from engine.messages import Message
from engine.plant.battery import Bank, usable_fraction
from engine.plant.equipment import standby_kw
from engine.plant.loads.demand import Needs
from engine.plant.module import roof_kwp
from engine.plant.sizes import Sizes, stated_battery_kwh, stated_kwp
from engine.plant.trend import Trend
from engine.study.sections.water import Pump
from engine.water.pumps import chosen_kw

# No array can be sized for a month that is all but dark.
DARK_KWH_KWP_D = 0.05
FALLBACK_KWP = 1.0
TANK_DAYS = 3
# kWp for each kW of a pump with a curve, which gives little in weak sun.
ARRAY_TO_PUMP = 1.3
NO_SUGGESTION = Message("no_suggestion")


@dataclass(frozen=True)
class Suggested:
    array_kwp: Figure
    battery_ah: Figure
    battery_kwh: Figure
    inverter_kw: Figure
    array_inverter_kw: Figure
    genset_kw: Figure
    pump_kw: Figure
    tank_m3: Figure
    first_array_kwp: Figure | None = None  # of several: what the others leave for it
    first_genset_kw: Figure | None = None  # of several gensets: what the others leave for it


@dataclass(frozen=True)
class Sizing:
    suggestions: dict[str, Amount]  # by their names in `Suggested`
    sizes: Sizes
    powers_kwp: list[Amount]  # of each array

    @property
    def suggested(self) -> Suggested:
        return Suggested(**{name: figure(each, NO_SUGGESTION) for name, each in self.suggestions.items()})


def _array_to_pump(pump: Pump) -> float:
    return ARRAY_TO_PUMP if pump.has_curve else 1


def _needed_kwp(book: Book, needs: Needs, yields_kwh_kwp_d: Sequence[Amount], more_kwp: list[Amount]) -> Amount:
    """The power that the first array needs, beside what the others make."""
    study, days, (daily_yield, *others) = book.study, days_used(book), yields_kwh_kwp_d
    if study.has_grid and not study.has_loads:
        return book.undefined(NO_SUGGESTION)
    is_counted = book.both(book.both(days > 0, daily_yield > DARK_KWH_KWP_D), needs.dc_kwh_d > 0)
    matching = book.where(is_counted, book.ratio(needs.dc_kwh_d, daily_yield), 0)
    matching = book.step("Array that matches the month, kWp", matching)
    more_kwh_d = given_kwp = 0.0
    if others:
        made = [kwp * daily for kwp, daily in zip(more_kwp, others, strict=True)]
        more_kwh_d = book.step("The other arrays' energy, kWh/d", book.added(made))
        given_kwp = book.ratio(more_kwh_d, daily_yield)

    def wanted(share: float, otherwise: float = 0) -> Amount:
        kwp = book.where(matching > 0, share * matching - given_kwp, otherwise)
        return book.step("{share:g} of that, less any other arrays", kwp, share=share)

    if study.has_grid:
        short_kwh_d = book.step("For the first array, kWh/d", needs.dc_kwh_d - more_kwh_d)
        kwp = book.ratio(book.dot(short_kwh_d, days), book.dot(daily_yield, days))
    elif study.is_hybrid:
        kwp = book.minimum(book.greatest(wanted(0.25 * 1.2)), book.least(wanted(0.75, FAR)))
    else:
        kwp = book.greatest(wanted(_array_to_pump(study.pump) if study.has_pump else 1.2))
    if study.has_pump and study.pump.is_chosen:
        kwp = book.maximum(kwp, ARRAY_TO_PUMP * suggested_pump_kw(book, 0.0) - book.added(more_kwp))
    return book.where(book.greatest(matching) > 0, book.maximum(kwp, 0), book.undefined(NO_SUGGESTION))


def _within_roof(book: Book, needed_kwp: Amount) -> Amount:
    """On grid and with no load to match, the first array fills the roof. One that keeps its size stands elsewhere."""
    if (left_kwp := roof_kwp(book)) is None:
        return needed_kwp
    if book.study.more_arrays:
        on_roof = book.where(book.chosen("more_arrays.*.keeps_size", True), 0, book.input("more_arrays.*.power_kwp"))
        left_kwp = book.maximum(left_kwp - book.total(book.step("The other arrays on the roof, kWp", on_roof)), 0)
    with_no_need = left_kwp if book.study.has_grid else needed_kwp
    within_kwp = book.where(book.is_number(needed_kwp), book.minimum(needed_kwp, left_kwp), with_no_need)
    return book.where(book.is_number(book.input("array.roof_area_m2")), within_kwp, needed_kwp)


def suggested_pump_kw(book: Book, array_kwp: Amount) -> Amount:
    pump = book.study.pump
    return book.given("sizes.pump_kw", chosen_kw(pump)) if pump.is_chosen else array_kwp / _array_to_pump(pump)


def pump_kw_with(book: Book, array_kwp: Amount) -> Amount:
    """A maker's table overrides the stated rating."""
    suggested_kw = suggested_pump_kw(book, array_kwp)
    if book.study.pump.is_chosen:
        return suggested_kw
    return book.result("sizes.pump_kw", book.optional("pump.power_kw", suggested_kw))


def _suggested_battery_kwh(book: Book, needs: Needs) -> Amount:
    kept = book.input("battery.max_depth_of_discharge") * book.input("battery.efficiency")
    wanted_kwh = book.ratio(needs.dc_kwh_d * book.input("battery.autonomy_days") / kept, usable_fraction(book))
    return book.greatest(
        book.step("Battery for the month, kWh (eq. 45, 46)", book.where(days_used(book) > 0, wanted_kwh, 0))
    )


def carrying_kw(book: Book, ac_kw: Amount, dc_kw: Amount) -> Amount:
    """The genset that carries these loads alone. On the DC bus its power passes the charger and the inverter."""
    if book.study.is_ac_coupled:
        return ac_kw + dc_kw / book.input("inverter.efficiency")
    charger = book.input("genset.charger_efficiency")
    through_inverter_kw = ac_kw / book.input("inverter.efficiency") / charger
    return book.where(book.chosen("genset.bus", "ac"), ac_kw, through_inverter_kw) + dc_kw / charger


def battery_inverter_kw(book: Book, peak_kw: float, battery_kwh: float, array_inverter_kw: float) -> float:
    """The battery's inverter, beside an array on the AC side.

    Off grid it must carry the loads, and take all that the array gives. On grid it need give no more than the load,
    nor take more than the battery can: any larger only draws more standby.
    """
    if book.study.is_off_grid:
        return max(peak_kw, array_inverter_kw)
    bank = Bank.of(book, battery_kwh)
    charge_kw = min(bank.max_charge_kw, array_inverter_kw)
    return min(max(peak_kw, charge_kw), bank.max_discharge_kw, book.study.grid.connection_kva or FAR)


def _suggested_genset_kw(book: Book, needs: Needs, battery_kwh: Amount) -> Amount:
    if book.study.has_grid:
        return carrying_kw(book, needs.peak_ac_kw * book.input("grid.critical_share"), 0.0)
    for_peak = carrying_kw(book, needs.peak_ac_kw, needs.peak_dc_kw)
    if book.study.shares_genset:  # it is there already, whatever battery is added
        todays_kw = book.or_zero(book.input("base_case.power_kw"))
        return book.where(todays_kw > 0, todays_kw, for_peak)
    return book.maximum(for_peak, battery_kwh / 8 / book.input("genset.charger_efficiency"))


def horizon_growth(book: Book) -> Amount:
    """The most that the demand reaches in the years designed for, against the first."""
    growth = (1 + book.input("demand.growth")) ** (book.input("optimiser.horizon_years") - 1)
    return book.step("Growth up to the horizon", book.maximum(growth, 1))


def needs_at_horizon(book: Book, needs: Needs) -> Needs:
    study = book.study
    if not study.has_customers:
        return needs.grown(horizon_growth(book)) if study.demand.growth else needs
    # A mini-grid's energy and its peak do not grow alike as customers connect.
    trend, years = Trend.of(study), np.arange(1, study.optimiser.horizon_years + 1)
    energy = book.constant("Growth of the energy up to the horizon", float(trend.demand_factor(years).max()))
    peak = book.constant("Growth of the peak up to the horizon", float(trend.peak_factor(years).max()))
    return replace(needs.grown(energy), peak_ac_kw=needs.peak_ac_kw * peak)


def size(book: Book, first_needs: Needs, yields_kwh_kwp_d: Sequence[Amount]) -> Sizing:
    """The suggestions and the sizes in use, from each array's yield. Each builds on the sizes settled before it."""
    study, needs, suggestions = book.study, needs_at_horizon(book, first_needs), {}
    if study.is_off_grid:  # where the inverter's size does not wait for the array's or the battery's
        draw_kw = standby_kw(book, book.optional("inverter.power_kw", needs.peak_ac_kw), stated_battery_kwh(book, FAR))
        needs = needs.with_standby(book.step("Standby to size for, kWh/d", 24 * draw_kw))

    def suggest(name: str, amount: Amount) -> Amount:
        suggestions[name] = book.result(f"suggested.{name}", amount)
        return suggestions[name]

    def settle(name: str, key: str, suggestion: Amount) -> Amount:
        return book.result(f"sizes.{name}", book.optional(key, suggest(name, suggestion)))

    def leave_out(name: str) -> Amount:
        suggest(name, book.undefined(NO_SUGGESTION))
        return book.result(f"sizes.{name}", 0.0)

    more_kwp = [book.input(f"more_arrays.{row}.power_kwp") for row in range(len(study.more_arrays))]
    for_first = _within_roof(book, _needed_kwp(book, needs, yields_kwh_kwp_d, more_kwp))
    for_first = suggest("first_array_kwp" if more_kwp else "array_kwp", for_first)
    first_kwp, array_kwp = stated_kwp(book, book.where(book.is_number(for_first), for_first, FALLBACK_KWP))
    if more_kwp:
        others_kwp = book.total(book.input("more_arrays.*.power_kwp"))
        suggest(
            "array_kwp", book.where(book.is_number(for_first), for_first + others_kwp, book.undefined(NO_SUGGESTION))
        )

    if study.has_battery:
        for_battery = suggest("battery_kwh", _suggested_battery_kwh(book, needs))
        suggest("battery_ah", for_battery * 1000 / book.input("battery.voltage_v"))
        battery_kwh = book.result("sizes.battery_kwh", stated_battery_kwh(book, for_battery))
    else:
        battery_kwh = leave_out("battery_kwh")
        suggest("battery_ah", book.undefined(NO_SUGGESTION))

    for_inverter = needs.peak_ac_kw if study.is_off_grid else array_kwp
    if study.has_pump:
        suggest("pump_kw", suggested_pump_kw(book, array_kwp))
        pump_kw = pump_kw_with(book, array_kwp)
        if study.pump.has_curve:  # the inverter need be no larger than such a pump
            for_inverter = pump_kw
        from_tank = book.where(days_used(book) > 0, needs.water_m3_d - needs.irrigation_m3_d, 0)
        for_tank = TANK_DAYS * book.greatest(book.step("Water that needs a tank, m³/d", from_tank))
        tank_m3 = settle("tank_m3", "pump.tank_m3", for_tank)
    else:
        pump_kw, tank_m3 = leave_out("pump_kw"), leave_out("tank_m3")
    if study.is_ac_coupled:
        array_inverter_kw = settle("array_inverter_kw", "array.inverter_kw", array_kwp)
        for_inverter = battery_inverter_kw(book, needs.peak_ac_kw, battery_kwh, array_inverter_kw)
        has_inverter = battery_kwh > 0  # since it is the battery's alone
    else:
        array_inverter_kw, has_inverter = 0.0, study.has_inverter
        suggestions["array_inverter_kw"] = np.nan
    inverter_kw = settle("inverter_kw", "inverter.power_kw", for_inverter) if has_inverter else leave_out("inverter_kw")
    if study.has_several_gensets:
        more_kw = book.total(book.input("more_gensets.*.power_kw"))
        for_all = suggest("genset_kw", _suggested_genset_kw(book, needs, battery_kwh))
        first_kw = book.optional("genset.power_kw", suggest("first_genset_kw", book.maximum(for_all - more_kw, 0)))
        genset_kw = book.result("sizes.genset_kw", first_kw + more_kw)
    elif study.has_genset:
        genset_kw = settle("genset_kw", "genset.power_kw", _suggested_genset_kw(book, needs, battery_kwh))
    else:
        genset_kw = leave_out("genset_kw")
    sizes = Sizes.of(
        book,
        array_kwp,
        battery_kwh,
        inverter_kw=inverter_kw,
        array_inverter_kw=array_inverter_kw,
        genset_kw=genset_kw,
        pump_kw=pump_kw,
        tank_m3=tank_m3,
    )
    return Sizing(suggestions, sizes, [first_kwp, *more_kwp])
