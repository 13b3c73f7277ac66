"""The gensets, the reserve that they hold, and the timetable by which they charge the battery."""

from dataclasses import replace
from functools import partial
from math import isnan
from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from engine import Study
from engine.results import plain
from engine.search import reserve_cost
from engine.study import schema
from pvproject.energy.results import HOURLY
from pvproject.phrases import Phrase, month_names
from pvproject.projects.storage.slow_results import remembered
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.choices import FUEL_USE, FUELS, MIN_LOAD, NO_LOAD_FUEL
from pvproject.sheets.declaring.gensets import LOAD_RESERVE, genset_name, more_gensets
from pvproject.sheets.declaring.layout import Computed, Field, Input, Output, Section, always
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.state import State, filled
from pvproject.sheets.declaring.tables import cell_of

BUSES = {"ac": _("The AC loads"), "dc": _("The battery's charger")}
DISPATCH = {
    "cycle_charging": _("Cycle charging"),
    "load_following": _("Load following"),
    "until_sun": _("Until the sun"),
}
several = when.is_set("has_several_gensets")

GENSET = Section(
    _("Genset"),
    [
        *Input(
            "genset.power_kw",
            pgettext_lazy("in kW", "Capacity"),
            "kW",
            follows="sizes.genset_kw",
            suggested="suggested.genset_kw",
        ).but_when(several, label=_("Capacity of the first"), follows="suggested.first_genset_kw", suggested=""),
        Output(
            "sizes.genset_kw",
            _("All the gensets"),
            "kW",
            _("Cost rows for each kW of genset follow this."),
            when=several,
        ),
        Input(
            "genset.is_owned",
            _("The site already has this genset"),
            "",
            _("Then it is not bought, keeps its size, and is the base case's"),
            when=when.off_grid,
        ),
        Input(
            "genset.bus",
            _("Connected to"),
            "",
            _("On the AC side, it bypasses the inverter"),
            choices=BUSES,
            when=when.unused("is_ac_coupled"),
        ),
        Input("genset.fuel", _("Fuel"), choices=FUELS),
        Input("genset.fuel_per_kwh", _("Fuel use"), "{fuel}/kWh", FUEL_USE),
        Input("genset.no_load_fuel", _("Fuel at no load"), "%", NO_LOAD_FUEL),
        Input("genset.min_load", _("Minimum load"), "%", MIN_LOAD),
        Input(
            "genset.charger_efficiency",
            _("Charger efficiency"),
            "%",
            _("Usually 80 to 95"),
            when=when.unused("is_ac_coupled"),
        ),
        Input(
            "genset.dispatch",
            _("Dispatch"),
            "",
            _("Whether the genset also charges the battery, and how far"),
            choices=DISPATCH,
            when=when.any_of(when.hourly, when.equals("genset.dispatch", "load_following", "until_sun")),
        ),
        Input(
            "genset.set_point",
            _("Charges up to"),
            "%",
            _("Of full charge"),
            when=when.all_of(when.hourly, when.equals("genset.dispatch", "cycle_charging")),
        ),
        Input(
            "genset.life_hours",
            _("Life"),
            "h",
            Phrase(_("Running hours. Usually {low:,} to {high:,}"), low=10_000, high=30_000),
        ),
        Output(
            "energy.year.genset_hours",
            _("Running time"),
            "h/yr",
            _("Its energy ÷ its capacity, and more where the battery is too small to let it rest."),
            hourly_how=_("Hours in which a genset runs, added up over all the gensets."),
            digits=0,
        ),
        Output(
            "energy.year.fuel",
            _("Fuel consumption"),
            "{fuel}/yr",
            _(
                "Energy from the genset × fuel use, with the charger's and the battery's losses made up (eq. 44), and "
                "the no-load fuel of any hours at part load."
            ),
            hourly_how=HOURLY["fuel"],
            strong=True,
        ),
    ],
    when=when.genset,
    leading=["power_kw", "genset_kw", "genset_hours", "fuel"],
    manual="method#genset",
)


by_the_hour = when.all_of(when.genset, when.hourly)
_RUNNING_KEYS = ("genset.load_reserve", "genset.pv_reserve", "genset.min_run_hours")
is_usual = when.all_of(when.no(several), *(when.equals(key, schema().spec(key).default) for key in _RUNNING_KEYS))

RESERVE = Section(
    _("Spinning reserve and more gensets"),
    [
        replace(LOAD_RESERVE, prints_zero=True),
        Input(
            "genset.pv_reserve",
            _("Reserve for cloud"),
            "%",
            _("Of the array's output. Usually 25; more where cloud comes fast"),
            prints_zero=True,
        ),
        Input(
            "genset.min_run_hours",
            _("Least running time"),
            "h",
            _("Once a genset has started. Longer means fewer starts, and more fuel"),
        ),
        Input(
            "optimiser.chooses_dispatch",
            _("The best design sets the dispatch"),
            "",
            _("No, if the controller allows only the one above"),
            when=when.hybrid,
            is_printed=False,
        ),
    ],
    when=by_the_hour,
    folded=is_usual,
    prints_folded=True,
    tools="energy/genset_tools.html",
    leading=[],
    manual="gensets#spinning-reserve",
)


MORE_GENSETS = more_gensets(_("More gensets"), "more_gensets", "genset", "{fuel}/kWh", several)
COLUMNS = [
    Output("power_kw", pgettext_lazy("in kW", "Capacity"), "kW", digits=0),
    Output("hours", _("Runs"), "h/yr", digits=0),
    Output("starts", _("Starts"), "a year", digits=0),
    Output("mean_load", _("Mean load"), "%", digits=0),
    Output("fuel", _("Fuel"), "{fuel}/yr", digits=0),
    Output("life_years", _("Lasts"), "years", digits=1),
]


def each_genset(key: str, state: State, table: Table) -> None:
    burns_own = key == "gensets.base" and not state.study.has_genset_today
    table.columns = [
        replace(each, unit="{base_fuel}/yr") if burns_own and each.key == "fuel" else each for each in COLUMNS
    ]
    for place, line in enumerate(state.value(key)):
        cells: list[Cell | None] = [cell_of(state, each, f"{key}.{place}.{each.key}") for each in table.columns]
        table.lines.append(Line(genset_name(line["name"], place), cells))


_HOW = _(
    "In the first year. Of the combinations that hold the reserve, the one that burns least runs, and like gensets "
    "take turns. Each lasts its life in hours ÷ its mean running time over the project's life."
)
EACH_GENSET = [
    Computed(
        _("Each genset, with the project"),
        partial(each_genset, "gensets.project"),
        _HOW,
        when=when.all_of(when.hourly, several),
        manual="gensets#several-gensets",
    ),
    Computed(
        _("Each genset, without the project"),
        partial(each_genset, "gensets.base"),
        _HOW,
        when=when.all_of(when.hourly, when.is_set("more_base_gensets")),
        manual="gensets#several-gensets",
    ),
]


def stop_charges(state: State, table: Table) -> None:
    if "stop_charge" not in state.results["gensets"]:
        return
    table.corner, table.columns = str(_("Until")), [Output("", month, "%", digits=0) for month in month_names()]
    for hour in range(24):
        keys = [f"gensets.stop_charge.{month}.{hour}" for month in range(12)]
        table.lines.append(Line(f"{hour + 1:02}:00", list(map(partial(cell_of, state), table.columns, keys))))


STOP_CHARGE = Computed(
    _("Charge at which the genset stops"),
    stop_charges,
    _("What the battery needs, on the month's mean day, to carry the load and the reserve until the sun takes over."),
    when=when.all_of(by_the_hour, when.battery, when.equals("genset.dispatch", "until_sun")),
    place="wide",
    folded=always,
    is_printed=False,  # the report's chapter on the gensets has it
    manual="gensets#until-the-sun",
)
_WITHOUT = _("Against the same plant with no reserve, in the first year.")
RESERVE_COST = Section(
    _("What the reserve costs"),
    [
        Output("reserve_cost.fuel", _("Extra fuel"), "{fuel}/yr", _WITHOUT, digits=0),
        Output("reserve_cost.genset_hours", _("Extra running time"), "h/yr", _WITHOUT, digits=0),
        Output("reserve_cost.annual_cost", _("Extra fuel and servicing"), "{currency}/yr", _WITHOUT, digits=0),
        Output(
            "reserve_cost.life_cycle_cost",
            _("Extra life-cycle cost"),
            "{currency}",
            _("Against the same plant with no reserve, over the whole life and with the gensets' wear."),
            digits=0,
            when=when.off_grid,
            strong=True,
        ),
    ],
    when=when.all_of(by_the_hour, when.no(is_usual), when.is_set("genset.load_reserve", "genset.pv_reserve")),
    place="side",
    is_slow=True,
    manual="gensets#spinning-reserve",
)


def cost_of_reserve(state: State) -> dict[str, Any]:
    if not RESERVE_COST.when(state.study):
        return {}
    return {"reserve_cost": plain(remembered(reserve_cost, state.study, state.evaluation))}


def reserve_rows(study: Study) -> list[tuple[Field, float, str]]:
    """Each line with its value and unit, but for money that rests on a missing price."""
    cost = remembered(reserve_cost, study)
    lines = [(line, getattr(cost, line.key.partition(".")[2])) for line in RESERVE_COST.fields if line.when(study)]
    return [(line, value, filled(line.unit, study)) for line, value in lines if not isnan(value)]
