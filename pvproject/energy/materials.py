"""The bill of materials."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from engine import Study
from pvproject.phrases import Phrase
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Computed, Input, Output, Section, Text, When, always
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.state import State

is_on = when.is_set("bill_of_materials.enabled")
is_sized = when.all_of(is_on, when.off_grid)
has_batteries = when.all_of(is_on, when.battery)
WHY_THEY_DIFFER = _(
    "The RETScreen method sizes the array for the worst month. The energy balance sizes it for the mean and lets the "
    "battery carry the dark season. The optimiser trades one against the other at your prices."
)


def prices_whole_units(study: Study) -> bool:
    return bool(study.costs.bases & {"modules", "batteries"})


def prices_modules(study: Study) -> bool:
    return "modules" in study.costs.bases


def given(
    name: str, label: Text, unit: str = "", hint: Text | Phrase = "", applies: When = is_on, **rest: Any
) -> Input:
    return Input(f"bill_of_materials.{name}", label, unit, hint, when=applies, **rest)


def found(name: str, label: Text, unit: str, how: Text | Phrase, digits: int | None = None) -> Output:
    return Output(f"bill_of_materials.{name}", label, unit, how, digits=digits, when=is_sized)


MATERIALS = Section(
    _("Bill of materials"),
    [
        Input(
            "bill_of_materials.enabled", _("Size in whole units"), "", _("From the modules' and batteries' datasheets")
        ),
        given("module_name", _("Module")),
        given("module_vmp_v", _("Voltage at maximum power"), "V"),
        given("module_imp_a", _("Current at maximum power"), "A"),
        given("module_isc_a", _("Short-circuit current"), "A", _("Gives the power without an MPPT")),
        given(
            "voltage_coefficient_per_c",
            _("Voltage lost to heat"),
            "%/°C",
            _("Empty: from the power lost to heat"),
            is_sized,
            follows="module.voltage_coefficient_per_c",
        ),
        given("current_coefficient_per_c", _("Current gained from heat"), "%/°C", applies=is_sized),
        given(
            "bus_voltage_v",
            _("Bus voltage"),
            "V",
            follows="battery.voltage_v",
            applies=when.all_of(is_on, when.is_set("can_clamp")),
        ),
        given("battery_unit_v", _("One battery's voltage"), "V", applies=has_batteries),
        given("battery_unit_ah", _("One battery's capacity"), "Ah", applies=has_batteries),
        found("hot_vmp_v", _("Module voltage when hot"), "V", _("At the hottest month's cell temperature.")),
        found("hot_imp_a", _("Module current when hot"), "A", _("At the hottest month's cell temperature.")),
        Output(
            "whole_units.modules",
            _("Modules"),
            "",
            _("Each array's power ÷ one module's, rounded up to whole strings."),
            digits=0,
            when=is_on,
        ),
        Output(
            "sizes.modules",
            _("Modules that are priced"),
            "",
            _("The array's power ÷ one module's, rounded up. Cost rows can follow it."),
            digits=0,
            when=when.all_of(is_on, prices_modules),
        ),
        Output(
            "whole_units.modules_in_series",
            _("Modules in series"),
            "",
            _("Bus voltage ÷ the hot module's voltage, rounded up (eq. 4.1)."),
            digits=0,
            when=is_sized,
        ),
        Output(
            "sizes.batteries",
            _("Batteries"),
            "",
            _("Whole strings for the bank's voltage and capacity. Cost rows can follow it."),
            digits=0,
            when=has_batteries,
        ),
        Output(
            "whole_units.batteries_in_series",
            _("Batteries in series"),
            "",
            _("Bus voltage ÷ one battery's, rounded up (eq. 4.10)."),
            digits=0,
            when=has_batteries,
        ),
    ],
    when=when.any_of(is_on, prices_whole_units, when.no(when.all_of(when.on_grid, when.is_set("is_home")))),
    folded=when.no(is_on),
    manual="sizing#bill-of-materials",
)
BALANCE = Section(
    _("A second opinion by the energy balance"),
    [
        given(
            "safety_factor",
            _("Safety factor"),
            "",
            Phrase(_("Must cover all the losses. Usually {low} to {high}"), low=1.2, high=1.5),
            applies=is_sized,
        ),
        given("critical", _("Critical load"), "", _("May be off for at most 88 hours a year"), applies=is_sized),
        found(
            "autonomy_days",
            _("Days without sun"),
            "d",
            Phrase(
                _(
                    "{a} − {b} × the worst month's peak solar hours, or {c} − {d} × them for a critical load; at "
                    "least 1 (eq. 4.8)."
                ),
                a=4.58,
                b=0.48,
                c=18.3,
                d=1.9,
            ),
            digits=1,
        ),
        found(
            "seasonal_deficit_ah",
            _("Seasonal deficit"),
            "Ah",
            _("The deepest run of monthly shortfalls ÷ the bus voltage (eq. 4.7)."),
        ),
        found("no_sun_deficit_ah", _("No-sun deficit"), "Ah", _("Daily charge × days without sun (eq. 4.8c).")),
        found(
            "needed_ah", _("Capacity needed"), "Ah", _("The two deficits ÷ the maximum depth of discharge (eq. 4.9).")
        ),
    ],
    when=is_sized,
    folded=always,
    note=WHY_THEY_DIFFER,
    manual="sizing#the-energy-balance",
)


def compare_sizes(state: State, table: Table) -> None:
    ways = {"sizes": _("Modelled"), "whole_units": _("In whole units")}
    if state.study.is_off_grid:
        ways |= {"suggested": _("RETScreen method"), "bill_of_materials": _("Energy balance")}
    table.columns = [Output("", label) for label in ways.values()]
    lines = {"array_kwp": _("Array, kWp")} | ({"battery_kwh": _("Battery, kWh")} if state.study.has_battery else {})
    for size, label in lines.items():
        keys = [f"{way}.{size}" for way in ways]
        cells: list[Cell | None] = [
            Cell(Output(key, label), key, state.value(key), note=state.note(key)) for key in keys
        ]
        table.lines.append(Line(str(label), cells))


SIZES = Computed(
    _("Sizes compared"),
    compare_sizes,
    _("The sizes in use, the same rounded up to whole strings, and off grid those of two rules of thumb."),
    manual="sizing#bill-of-materials",
    when=is_on,
    tools="energy/adopt_tools.html",
)
