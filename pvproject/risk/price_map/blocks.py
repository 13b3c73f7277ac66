"""The price map on its sheet, and its table there and in the workbook."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.study import MapAxis
from pvproject.number_format import NumberFormat, digits_for
from pvproject.risk.price_map.record import KEY, is_out_of_date
from pvproject.risk.price_map.wording import INPUTS, KINDS, TITLE, kind_of, unit_of, value_text
from pvproject.sheets.declaring.layout import Computed, Output, Section, always
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.state import State

FIGURES = [
    Output("array_kwp", _("Array"), "kWp"),
    Output("battery_kwh", _("Battery"), "kWh"),
    Output("inverter_kw", _("Inverter"), "kW"),
    Output("genset_kw", _("Genset"), "kW"),
    Output("pump_kw", _("Pump"), "kW"),
    Output("tank_m3", _("Tank"), "m³"),
    Output("initial_cost", _("Initial cost"), "{currency}", digits=0),
    Output("life_cycle_cost", _("Life-cycle cost"), "{currency}", digits=0),
    Output("npv", _("NPV"), "{currency}", digits=0),
    Output("fixed_npv", _("NPV if not resized"), "{currency}", digits=0),
]


def has_map(study: Study) -> bool:
    return study.optimiser.price_map is not None


def _fill(state: State, table: Table) -> None:
    study, found = state.study, state.study.optimiser.price_map
    assert found
    if is_out_of_date(study, found):
        table.own_title = str(_("The best design at each pair of prices: out of date"))
    largest = {each: max(abs(getattr(cell, each.key) or 0) for cell in found.cells) for each in FIGURES}
    figures = [
        each if each.digits == 0 else replace(each, digits=digits_for(size))
        for each, size in largest.items()
        if size and not (study.has_grid and each.key == "life_cycle_cost")  # that cost leaves out the bills
    ]
    axes = {
        axis.input: replace(INPUTS[axis.input], unit=unit_of(axis.input, study), digits=_digits(axis))
        for axis in (found.down, found.across)
    }
    table.corner, table.columns = str(_("Kind of system")), [*axes.values(), *figures]
    for place, cell in enumerate(found.cells):
        key, values = f"{KEY}.cells.{place}", found.values_at(place)
        cells: list[Cell | None] = [
            *(Cell(each, f"{key}.{name}", values[name], digits=each.digits) for name, each in axes.items()),
            *(Cell(each, f"{key}.{each.key}", getattr(cell, each.key), digits=each.digits) for each in figures),
        ]
        table.lines.append(Line(str(KINDS[kind_of(cell, study)]), cells))


def _digits(axis: MapAxis) -> int:
    """As many as its values have on the map."""
    texts = [value_text(axis.input, value, NumberFormat()) for value in axis.values]
    return max(len(text.partition(".")[2]) for text in texts)


MAP = Section(
    TITLE,
    [],
    place="wide",
    folded=lambda study: not has_map(study),
    tools="risk/price_map_tools.html",
    is_printed=False,
    manual="optimiser#the-price-map",
)
TABLE = Computed(
    _("The best design at each pair of prices"),
    _fill,
    _(
        "Each line is the best design found, hour by hour, at those two prices. “If not resized” is the "
        "design that the study had when the map was made."
    ),
    when=has_map,
    place="wide",
    folded=always,
    is_printed=False,  # the report has a chapter for it
    manual="optimiser#the-price-map",
)
