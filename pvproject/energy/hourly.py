"""What the hourly method adds to the sheet, and what it would say of a monthly study."""

from django.utils.translation import gettext_lazy as _

from engine.search import second_opinion
from pvproject.phrases import say
from pvproject.projects.storage.slow_results import remembered
from pvproject.sheets.declaring import key_figures, when
from pvproject.sheets.declaring.layout import Computed, Input, Output, Panel, Section, always
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import shown

RELIABILITY = Section(
    _("Hour by hour"),
    [
        Output(
            "hourly.loss_of_load_probability",
            _("Loss-of-load probability"),
            "%",
            _("The share of hours in which some of the load is not met."),
            digits=2,
            when=when.off_grid,
            strong=True,
        ),
        Output(
            "energy.year.unmet_kwh",
            _("Unmet energy"),
            "kWh/yr",
            _("The load not served, summed over the hours."),
            when=when.off_grid,
        ),
        Output(
            "hourly.hours_without",
            _("Hours without power"),
            "h/yr",
            _("Hours in which some of the load is not met."),
            digits=0,
            when=when.off_grid,
        ),
        Output(
            "hourly.days_without",
            _("Days with an outage"),
            "d/yr",
            _("Days with at least one such hour."),
            digits=0,
            when=when.off_grid,
        ),
        Output(
            "hourly.days_without",
            _("Days short of water"),
            "d/yr",
            _("Days on which the tank, and any store in the soil, runs dry while water is wanted."),
            digits=0,
            when=when.pumping,
            strong=True,
        ),
        Output(
            "hourly.longest_outage_h",
            _("Longest outage"),
            "h",
            _("The longest unbroken run of hours with unmet load."),
            digits=0,
            when=when.off_grid,
        ),
        Output(
            "hourly.genset_starts",
            _("Genset starts"),
            "a year",
            _("Running hours that follow an idle one."),
            digits=0,
            when=when.genset,
        ),
        Output(
            "hourly.genset_made_kwh",
            _("Genset output"),
            "kWh/yr",
            _("At its terminals, before the charger's, the battery's and the inverter's losses."),
            when=when.genset,
        ),
        Output(
            "hourly.genset_dumped_kwh",
            _("Excess genset energy"),
            "kWh/yr",
            _("What its minimum load makes beyond all that the load and the battery can take, with PV turned down."),
            when=when.genset,
        ),
        Output(
            "hourly.self_consumption",
            _("Self-consumption"),
            "%",
            _("The share of the PV energy delivered that is used on site."),
            digits=1,
            when=when.all_of(when.on_grid, when.no(when.solar_farm)),
            strong=True,
        ),
        Output(
            "energy.year.exported_kwh",
            _("Exported"),
            "kWh/yr",
            _(
                "What the load and battery cannot take, up to the inverter's capacity and the export limit, × "
                "absorption."
            ),
            when=when.on_grid,
        ),
        Output(
            "hourly.battery_exported_kwh",
            _("Of which from the battery"),
            "kWh/yr",
            _("What it sells when that earns more than keeping the charge for later."),
            when=when.is_set("battery_may_export"),
        ),
        Output(
            "energy.year.imported_kwh",
            _("Bought from the grid"),
            "kWh/yr",
            _("The load that PV and battery leave, and any charging from the grid."),
            when=when.all_of(when.on_grid, when.any_of(when.battery, when.no(when.solar_farm))),
        ),
        Output("hourly.weather", _("Weather")),
    ],
    when=when.hourly,
    place="side",
    tools="energy/hourly_tools.html",
    leading=[
        "loss_of_load_probability",
        "days_without",
        "self_consumption",
        "exported_kwh",
        "battery_exported_kwh",
        "imported_kwh",
    ],
    manual="hourly#results",
)
COMPARED = [
    Output("array_kwh", _("Array energy"), "kWh"),
    *key_figures.of_delivered(Output("delivered_kwh", _("Delivered by PV"), "kWh", when=when.electric)),
    Output("genset_kwh", _("From the genset"), "kWh", when=when.hybrid),
    Output("fuel", _("Fuel"), "{fuel}", when=when.hybrid),
    Output("unmet_kwh", _("Not met"), "kWh", when=when.off_grid),
    Output("water_m3", _("Water delivered"), "m³", when=when.pumping),
    Output("spilled_kwh", _("Surplus not used"), "kWh"),
]


def side_by_side(state: State, results: list[Output], *cases: str) -> list[Line]:
    """A line for each result that applies. Each case is a column: a key, with * for the result."""
    lines = []
    for result in shown(results, state):
        keys = [case.replace("*", result.key) for case in cases]
        cells: list[Cell | None] = [Cell(result, key, state.value(key), digits=0) for key in keys]
        lines.append(Line(f"{result.label}, {state.unit(result)}", cells))
    return lines


def compare_methods(state: State, table: Table) -> None:
    table.columns = [Output("hourly.methods", _("Monthly")), Output("", _("Hourly"))]
    table.lines = side_by_side(state, COMPARED, "hourly.methods.*.monthly", "hourly.methods.*.hourly")


METHODS = Computed(
    _("The two methods, for a year"),
    compare_methods,
    _("The same inputs through each method. The project uses the hourly figures."),
    when=when.all_of(when.hourly, when.off_grid_or_pumping),
    place="side",
    is_printed=False,
    folded=always,
    manual="hourly#results",
)
CHARTS = Panel(_("Through the year"), "hours", when=when.hourly, place="side")
SEARCH = Section(
    _("Best design"),
    [
        Input(
            "optimiser.reliability",
            _("Demand to be met"),
            "%",
            _("In a typical year's weather, hour by hour"),
            when=when.off_grid_or_pumping,
        ),
        Input(
            "optimiser.horizon_years",
            _("Years that the target must hold"),
            "years",
            _("As the demand grows and the equipment ages"),
            when=when.any_of(when.off_grid_or_pumping, when.all_of(when.loads, when.is_set("demand.growth"))),
        ),
    ],
    tools="energy/search_tools.html",
    is_printed=False,
    leading=["reliability"],
    manual="optimiser#the-search",
)
sizes_genset = when.all_of(when.hybrid, when.unused("keeps_gensets"))
SEARCH_LIMITS = Section(
    _("Limits on the best design"),
    [
        Input(
            "optimiser.max_outage_days",
            _("Days with an outage, at most"),
            "d/yr",
            _("Empty: no limit"),
            when=when.off_grid_or_pumping,
        ),
        Input(
            "optimiser.genset_carries_peak",
            _("Genset must carry the peak"),
            "",
            _("Alone, if the battery is flat"),
            when=sizes_genset,
        ),
        Input(
            "optimiser.min_genset_kw",
            _("Smallest genset"),
            "kW",
            _("The smallest that can be bought"),
            when=sizes_genset,
        ),
        Input(
            "optimiser.min_tank_days",
            _("Smallest tank"),
            "d",
            _("Days of the need, in hand for a breakdown"),
            when=when.is_set("may_have_tank"),
        ),
        Input(
            "optimiser.max_array_kwp",
            _("Largest array"),
            "kWp",
            _("What the roof or site can hold, if limited"),
            when=when.unused("owns_array"),
        ),
    ],
    folded=when.all_of(
        when.off_grid_or_pumping,
        when.no(when.hybrid),
        when.equals("optimiser.max_outage_days", None),
        when.unused("optimiser.max_array_kwp", "optimiser.min_tank_days"),
    ),
    is_printed=False,
    leading=[],
    manual="optimiser#the-search",
)


def hourly_verdicts(state: State) -> list[str]:
    """A sentence for each verdict that the hourly method would change."""
    if state.study.method == "hourly":
        return []
    verdicts = remembered(second_opinion, state.study, state.evaluation)
    return [f"{say(verdict, state.numbers)}." for verdict in verdicts]
