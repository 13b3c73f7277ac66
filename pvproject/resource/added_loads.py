"""A heat pump, a car, a water heater or another appliance, on top of the load."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from engine import Study
from engine.study import INPUTS_OF_KIND
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.choices import LOAD_KINDS
from pvproject.sheets.declaring.layout import Input, Output, Rows, Text


def _describes(row: dict[str, Any], name: str) -> bool:
    is_of_some_kinds = any(name in names for names in INPUTS_OF_KIND.values())
    return name in INPUTS_OF_KIND[row["kind"]] or not is_of_some_kinds


def _column(name: str, label: Text, unit: str = "") -> Input:
    """Shown while some row's kind has it. An empty figure is the one that is typical of that kind."""

    def is_needed(study: Study) -> bool:
        return any(name in INPUTS_OF_KIND[row.kind] for row in study.added_loads)

    follows = "" if name == "months" else f"demand.added_loads.*.{name}"
    return Input(f"added_loads.*.{name}", label, unit, follows=follows, when=is_needed)


ADDED_LOADS = Rows(
    _("Added loads: a heat pump, a car or another appliance"),
    "added_loads",
    [
        Input("added_loads.*.name", _("Name")),
        Input("added_loads.*.kind", _("Kind"), choices=LOAD_KINDS),
        Input("added_loads.*.quantity", _("Quantity")),
        _column("heat_kwh", _("Heat"), "kWh/yr"),
        _column("litres_per_day", _("Hot water"), "L/d"),
        _column("seasonal_cop", _("Seasonal COP")),
        _column("distance_km", _("Distance"), "km/yr"),
        _column("kwh_per_100km", pgettext_lazy("consumption", "Use"), "kWh/100 km"),
        _column("power_kw", _("Power"), "kW"),
        _column("start_hour", _("Starts at"), "h"),
        _column("hours_per_day", _("Hours a day")),
        _column("days_per_week", _("Days a week")),
        _column("months", _("Months")),
        Output(
            "demand.added_loads.*.year_kwh",
            _("Electricity"),
            "kWh/yr",
            _("The heat ÷ each hour's COP, the distance × the use, or the power × the hours, for all of the row."),
            total="demand.added_kwh",
            digits=0,
        ),
    ],
    add=_("Add an appliance"),
    cell_when=_describes,
    note=_(
        "For what the load above does not hold yet. It is counted both with the project and without it. "
        "An empty cell takes the typical figure shown."
    ),
    when=when.is_set("may_add_loads"),
    folded=when.unused("added_loads"),
    place="wide",
    tools="resource/added_load_tools.html",
    manual="loads#added-loads",
)
