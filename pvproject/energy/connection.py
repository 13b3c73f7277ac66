"""The connection to the grid, its power cuts, and how a battery behind it is run."""

from collections.abc import Container
from dataclasses import replace
from typing import Any

from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from engine.readers import named_month
from engine.results import plain
from engine.search import battery_worth, has_battery_price
from engine.study import schema
from pvproject.energy.hourly import side_by_side
from pvproject.energy.pasted import split_ranges
from pvproject.projects.document import get
from pvproject.projects.storage.slow_results import remembered
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Computed, Input, Output, Rows, Section
from pvproject.sheets.declaring.lines import Table
from pvproject.sheets.declaring.state import State

grid_battery = when.all_of(when.on_grid, when.battery)
battery_comes_with_array = when.all_of(grid_battery, when.unused("owns_array"), has_battery_price)
at_random = when.is_set("grid.random_outages")
BACK_UP = {
    "genset.bus": "ac",
    "genset.dispatch": "load_following",
    "genset.fuel_per_kwh": 0.3,
    "genset.no_load_fuel": 0.25,
}

GRID = Section(
    _("Grid"),
    [
        Input("grid.kind", _("Grid type"), choices={"central": _("Central grid"), "isolated": _("Isolated grid")}),
        Input("grid.absorption", _("Grid absorption"), "%", _("Share of exports that the grid can take")),
        Input(
            "grid.connection_kva",
            _("Size of the connection"),
            "kVA",
            _("Limits the inverter, exports and charging. Empty: no limit"),
            when=when.any_of(when.hourly, when.is_set("grid.connection_kva")),
        ),
        Input(
            "grid.export_limit_kw",
            _("Export limit"),
            "kW",
            _("0 if nothing may be fed in. Empty: no limit"),
            when=lambda study: study.method == "hourly" or study.grid.export_limit_kw is not None,
            prints_zero=True,
        ),
    ],
    when=when.on_grid,
    leading=[],
    manual="behind-the-meter#the-connection",
)
CONTROL = Section(
    _("How the battery is run"),
    [
        Input(
            "battery.dispatch",
            _("Strategy"),
            "",
            _("The lowest bill shaves peaks and shifts energy to dear hours"),
            choices={"self_consumption": _("Self-consumption"), "lowest_bill": _("Lowest bill")},
        ),
        Input("battery.grid_charging", _("May charge from the grid")),
        Input(
            "battery.exports",
            _("May sell to the grid"),
            "",
            _("Where the utility allows it, and pays more in some hours"),
            when=when.equals("battery.dispatch", "lowest_bill"),
        ),
        Input("battery.reserve", _("Reserve for power cuts"), "%", _("Of the usable charge")),
        Input(
            "battery.foresight",
            _("Its plan rests on"),
            "",
            _("Perfect foresight gives the most that any controller could save"),
            choices={"forecast": _("Forecasts"), "perfect": _("Perfect foresight")},
            when=when.equals("battery.dispatch", "lowest_bill"),
        ),
    ],
    when=grid_battery,
    leading=["dispatch"],
    manual="behind-the-meter#the-battery",
    tools="energy/control_tools.html",
)
WORTH = Section(
    _("What the battery adds"),
    [
        Output(
            "battery_worth.npv_without",
            _("Net present value without it"),
            "{currency}",
            _("The same project with a battery of 0 kWh."),
        ),
        Output("battery_worth.added_cost", _("Extra investment"), "{currency}", _("The battery's initial costs.")),
        Output(
            "battery_worth.added_savings",
            _("Extra saving"),
            "{currency}/yr",
            _("In the first year, after running costs."),
        ),
        *Output(
            "battery_worth.added_npv",
            _("Change in net present value"),
            "{currency}",
            _("Below zero, the project is better without this battery."),
            strong=True,
        ).but_when(when.is_set("finance.has_loans"), label=_("Change in net present value, with the loan")),
    ],
    when=battery_comes_with_array,
    place="side",
    is_slow=True,
    manual="behind-the-meter#the-battery",
)


BESIDE_TODAY = Section(
    _("Today, with the array alone"),
    [
        Output(
            "energy.today.solar_share",
            _("Solar share of load"),
            "%",
            _("The array's energy that is used on site ÷ the load."),
            digits=1,
        ),
        Output("energy.today.imported_kwh", _("Bought from the grid"), "kWh/yr", _("Check it against the bills.")),
        Output(
            "energy.today.exported_kwh", _("Exported"), "kWh/yr", _("What the load leaves, up to the export limit.")
        ),
    ],
    when=lambda study: study.owns_array and not study.adds_loads,
    place="side",
    manual="behind-the-meter#a-battery-for-an-existing-array",
)
# With loads that are still to come, that case is not today's, and no bill can check it.
BESIDE_ADDED_LOADS = replace(
    BESIDE_TODAY,
    title=_("With the added loads and the array alone"),
    fields=[
        replace(each, how=_("The load that the array does not meet."))
        if isinstance(each, Output) and each.name == "imported_kwh"
        else each
        for each in BESIDE_TODAY.fields
    ],
    when=when.all_of(when.is_set("owns_array"), when.is_set("adds_loads")),
)


def worth_of_battery(state: State) -> dict[str, Any]:
    if not battery_comes_with_array(state.study):
        return {}
    return {"battery_worth": plain(remembered(battery_worth, state.study, state.evaluation))}


def back_up_genset(before: dict[str, Any], after: dict[str, Any], keys_set: Container[str]) -> dict[str, Any]:
    """A genset that is added on the grid gets a back-up genset's usual settings, unless it has been set up before."""
    is_added = after["application"] == "on_grid" and after["genset"]["enabled"] and not before["genset"]["enabled"]
    is_untouched = all(get(after, key) == schema().spec(key).default and key not in keys_set for key in BACK_UP)
    return BACK_UP if is_added and is_untouched else {}


CUTS = Section(
    _("Power cuts"),
    [
        Input("grid.random_outages", _("Unscheduled cuts"), "a year", _("As well as any on a schedule")),
        Input("grid.random_outage_hours", _("Each cut lasts"), "h", when=at_random),
        Input(
            "grid.outage_years",
            _("Cuts continue for"),
            "years",
            _("Empty: the project's life"),
            if_too_low=_(
                "The Summary and the report already give the NPV with no cuts. For a study without them, remove the "
                "scheduled cuts and set the unscheduled ones to 0"
            ),
            when=when.cuts,
        ),
        Input(
            "grid.critical_share",
            _("Critical load"),
            "%",
            _("The rest is switched off in a cut"),
            when=when.cuts,
            needs_app=when.hourly,
        ),
        Input(
            "grid.lost_load_per_kwh",
            _("Value of lost load"),
            "{currency}/kWh",
            _("What going without costs the client. 0 leaves it out"),
            when=when.cuts,
        ),
        Input("genset.enabled", _("Back-up genset"), when=when.cuts),
        Input(
            "genset.is_owned",
            _("The site already has this genset"),
            "",
            _("Then the project is credited with the fuel and wear saved"),
            when=when.genset,
        ),
    ],
    when=when.any_of(when.behind_a_meter, when.all_of(when.on_grid, at_random)),
    folded=when.no(when.cuts),
    tools="energy/cut_tools.html",
    manual="behind-the-meter#power-cuts",
)
SCHEDULE = Rows(
    _("Scheduled power cuts"),
    "grid.outages",
    [
        Input("grid.outages.*.name", _("Name")),
        Input("grid.outages.*.start_hour", _("Starts at"), "h"),
        Input("grid.outages.*.hours", pgettext_lazy("a power cut", "Lasts"), "h"),
        Input(
            "grid.outages.*.days",
            _("Days"),
            choices={"every_day": _("Every day"), "weekdays": _("Monday to Friday"), "weekends": _("Weekends")},
        ),
        Input("grid.outages.*.first_month", _("From"), choices=MONTHS, also_read=named_month),
        Input("grid.outages.*.last_month", _("To"), choices=MONTHS, also_read=named_month),
    ],
    add=_("Add a cut"),
    pasted_as=split_ranges,
    when=when.all_of(when.on_grid, when.is_set("grid.outages")),
    manual="behind-the-meter#power-cuts",
)
COMPARED = [
    Output("hours_without", _("Critical load without power"), "h"),
    Output("unmet_kwh", _("Load not served"), "kWh"),
    Output("genset_hours", _("Genset runs"), "h", when=when.genset),
    Output("fuel", _("Fuel"), "{fuel}", when=when.genset),
]


def before_and_after(state: State, table: Table) -> None:
    before = _("Without the project") if state.study.adds_loads else _("Today")
    table.columns = [Output("", before), Output("", _("With the project"))]
    table.lines = side_by_side(state, COMPARED, "power_cuts.today.*", "power_cuts.project.*")


IN_CUTS = [
    Computed(
        _("A year's power cuts"),
        before_and_after,
        _(
            "Both cases run through the same cuts, with the genset if the site has it. Load not served includes "
            "what is not critical."
        ),
        when=when.cuts,
        place="side",
        manual="behind-the-meter#power-cuts",
    ),
    Section(
        _("During a cut"),
        [
            Output(
                "power_cuts.hours", _("The grid is down"), "h/yr", _("Scheduled and random cuts together."), digits=0
            ),
            Output("power_cuts.critical_kw", _("Critical load"), "kW", _("Its mean during the cuts.")),
            Output(
                "power_cuts.battery_hours",
                _("A full battery carries it for"),
                "h",
                _(
                    "The new battery's usable charge in the coldest month × the inverter's efficiency ÷ that load, "
                    "with no sun."
                ),
                digits=1,
                when=when.battery,
            ),
            Output(
                "power_cuts.reserve_hours",
                _("The reserve alone carries it for"),
                "h",
                _("That time × the reserve."),
                digits=1,
                when=when.all_of(when.battery, when.is_set("battery.reserve")),
            ),
        ],
        when=when.cuts,
        place="side",
        manual="behind-the-meter#power-cuts",
    ),
]
