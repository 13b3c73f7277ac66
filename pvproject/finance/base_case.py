"""What the client would do without the project, and how the two compare."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.study import AT_ELECTRICITY_PRICE, BURNING, PUMPING_ONLY, TODAYS_PUMPS
from pvproject.charts.model import Chart
from pvproject.finance.sales import PURPOSE
from pvproject.phrases import Phrase
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.choices import FUEL_USE, FUELS, MIN_LOAD, NO_LOAD_FUEL
from pvproject.sheets.declaring.gensets import LOAD_RESERVE, more_gensets
from pvproject.sheets.declaring.layout import Choices, Figure, Input, Output, Section, always
from pvproject.sheets.declaring.result_charts import bars
from pvproject.sheets.declaring.state import State
from pvproject.tariff.inputs import ENERGY_PRICE

KINDS = {
    "genset": _("Genset"),
    "engine_pump": _("Engine-driven pump"),
    "electric_pump": _("Pump on the grid"),
    "grid_extension": _("Grid extension"),
    "primary_batteries": _("Primary batteries"),
    "thermoelectric": _("Thermoelectric generator"),
    "energy_price": _("A stated cost per kWh"),
    "water_price": _("A stated cost per m³"),
}
has_alternative = when.all_of(when.off_grid_or_pumping, when.sparing)
burning = when.base_case(*BURNING)
has_equipment = when.is_set("base_case_wears_out")
is_shared = when.is_set("shares_genset")
is_unsized = when.all_of(has_equipment, when.no(when.simulated_base))
has_own_gensets = when.all_of(when.simulated_base, when.no(is_shared), when.is_set("base_case.more_gensets"))
FUEL = Input("base_case.fuel", _("Fuel"), choices=FUELS)
CONSUMPTION = Input("base_case.fuel_per_kwh", _("Fuel use"), "{base_fuel}/kWh", FUEL_USE)
UPKEEP = Input("base_case.annual_cost", _("Upkeep"), "{currency}/yr")
REPLACEMENT = Input("base_case.replacement_cost", _("Replacement cost"), "{currency}")
INTERVAL = Input("base_case.replacement_years", _("Replaced every"), "years")
RUNNING_TIME = Output(
    "finance.base_hours",
    _("Base case's running time"),
    "h/yr",
    _("Those in which there is any load, added up over all its gensets."),
    digits=0,
)


def kinds(study: Study) -> Choices:
    return {kind: label for kind, label in KINDS.items() if study.has_pump or kind not in PUMPING_ONLY}


def both_costs(state: State) -> Chart:
    labels = {"finance.life_cycle_cost": _("Project"), "finance.base_life_cycle_cost": _("Base case")}
    return bars(state, "{currency}", _("Life-cycle cost"), labels)


BASE_CASE_BLOCKS = [
    Section(
        _("Base case"),
        [
            replace(PURPOSE, when=when.off_grid),
            Input(
                "base_case.kind", _("Without the project"), "", _("What the client would otherwise do"), choices=kinds
            ),
            replace(ENERGY_PRICE, label=_("Cost of electricity"), hint="", when=when.base_case(*AT_ELECTRICITY_PRICE)),
            Input("base_case.price_per_m3", _("Cost of water"), "{currency}/m³", when=when.base_case("water_price")),
            Input(
                "base_case.power_kw",
                _("Genset's capacity"),
                "kW",
                _("With a size, it is simulated on the same load"),
                when=when.all_of(when.off_grid, when.base_case("genset"), when.no(is_shared)),
                needs_app=always,
            ),
            Output(
                "sizes.genset_kw",
                _("The genset that the site has"),
                "kW",
                _(
                    "The one on the Energy Model, with the same fuel, fuel use and life. The cost rows that follow its "
                    "size and its running hours price it here too."
                ),
                when=is_shared,
            ),
            replace(FUEL, when=when.all_of(burning, when.no(when.simulated_base))),
            replace(
                CONSUMPTION,
                hint=Phrase(
                    _("Diesel {low} to {high}, petrol about {petrol}, butane about {butane}; far more at light load"),
                    low=0.3,
                    high=0.6,
                    petrol=0.6,
                    butane=0.43,
                ),
                when=when.all_of(when.base_case("genset", "engine_pump"), when.no(when.simulated_base)),
            ),
            replace(
                CONSUMPTION, hint=_("From its datasheet: many times an engine's"), when=when.base_case("thermoelectric")
            ),
            Input(
                "base_case.fuel_price",
                _("Fuel price"),
                "{currency}/{base_fuel}",
                _("Delivered to the site"),
                when=when.all_of(burning, when.any_of(when.no(is_shared), when.is_set("genset_follows_base_fuel"))),
            ),
            *Input(
                "base_case.pump_efficiency",
                _("Pump efficiency"),
                "%",
                _("From the engine's shaft to the water"),
                when=when.base_case(*TODAYS_PUMPS),
            ).but_when(when.base_case("electric_pump"), hint=_("From the electricity meter to the water")),
            Input(
                "base_case.battery_cost_per_kwh",
                _("Cost of batteries"),
                "{currency}/kWh",
                _("A cell's price ÷ the energy it holds"),
                when=when.base_case("primary_batteries"),
            ),
            Input(
                "base_case.initial_cost",
                _("Initial cost"),
                "{currency}",
                _("0 if the client already has it"),
                when=when.all_of(has_equipment, when.no(is_shared)),
            ),
            replace(UPKEEP, hint=_("Besides the genset's own cost rows"), when=is_shared),
            replace(RUNNING_TIME, when=is_shared),
            *(replace(field, when=is_unsized) for field in (UPKEEP, REPLACEMENT, INTERVAL)),
        ],
        when=has_alternative,
        leading=[
            "kind",
            "energy_price_per_kwh",
            "price_per_m3",
            "power_kw",
            "genset_kw",
            "fuel_per_kwh",
            "fuel_price",
            "battery_cost_per_kwh",
        ],
        manual="money#the-base-case",
    ),
    Section(
        _("The base case's fuel, upkeep and life"),
        [
            FUEL,
            CONSUMPTION,
            Input("base_case.no_load_fuel", _("Fuel at no load"), "%", NO_LOAD_FUEL),
            Input("base_case.min_load", _("Minimum load"), "%", MIN_LOAD),
            UPKEEP,
            Input("base_case.upkeep_per_hour", _("Upkeep by the hour"), "{currency}/h", _("For each running hour")),
            REPLACEMENT,
            Input("base_case.life_hours", _("Life"), "h", _("Running hours. Empty: by years")),
            replace(INTERVAL, when=when.unused("base_case.life_hours")),
            replace(LOAD_RESERVE, when=when.all_of(has_own_gensets, when.no(when.genset), when.hourly)),
            RUNNING_TIME,
        ],
        when=when.all_of(when.simulated_base, when.no(is_shared)),
        folded=always,
        prints_folded=True,
        tools="finance/base_genset_tools.html",
        manual="money#the-base-case",
    ),
    more_gensets(
        _("More gensets in the base case"), "base_case.more_gensets", "base_case", "{base_fuel}/kWh", has_own_gensets
    ),
    Section(
        _("Grid extension"),
        [
            Input("base_case.distance_km", _("Distance to the grid"), "km", when=when.base_case("grid_extension")),
            Input("base_case.line_cost_per_km", _("Cost of the line"), "{currency}/km"),
            Input("base_case.line_upkeep", _("Upkeep of the line"), "%/yr", _("Of its cost")),
            Input("base_case.connection_cost", _("Connection cost"), "{currency}"),
            Input("base_case.grid_price_per_kwh", _("Grid tariff"), "{currency}/kWh"),
            Output(
                "finance.grid_break_even_km",
                _("Break-even distance"),
                "km",
                _(
                    "The length of line at which the grid's life-cycle cost equals the project's. Farther out, the "
                    "project is cheaper."
                ),
            ),
        ],
        when=when.off_grid_or_pumping,
        folded=when.all_of(when.unused("base_case.line_cost_per_km"), when.no(when.base_case("grid_extension"))),
        manual="money#the-base-case",
    ),
    Section(
        _("Life-cycle costs"),
        [
            Output(
                "finance.life_cycle_cost",
                _("Project"),
                "{currency}",
                _(
                    "Initial cost + discounted later investment, annual, fuel and periodic costs − end-of-life value "
                    "and salvage. No debt, tax or grants."
                ),
            ),
            Output(
                "finance.base_life_cycle_cost",
                _("Base case"),
                "{currency}",
                _("The same for the base case, for the demand that the project really serves."),
                when=when.sparing,
            ),
            Output(
                "finance.base_fuel",
                _("Base case's fuel"),
                "{base_fuel}/yr",
                _("In the first year: the energy that it would supply × its fuel use, or with a size, as simulated."),
                when=burning,
            ),
        ],
        when=when.off_grid_or_pumping,
        place="side",
        manual="money#the-base-case",
    ),
    Figure(_("Project against base case"), both_costs, when=has_alternative),
]
