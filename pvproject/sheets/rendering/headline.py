"""The results that stay in view on every sheet: the system's size, the investment, the saving and the return."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from pvproject.languages.units import shown_unit
from pvproject.sheets.declaring import key_figures, when
from pvproject.sheets.declaring.cells import output_text
from pvproject.sheets.declaring.lines import Cell
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import cell_of

SHORTENED_FROM = 1e7  # eight digits and more would crowd the other figures out

WITH_A_RETURN = [
    key_figures.DELIVERED.only(when.on_grid, when.unused("owns_array")),
    key_figures.SOLAR_SHARE,
    key_figures.LIFE_SOLAR_SHARE,
    key_figures.WATER,
    key_figures.INITIAL_COST,
    # These are a buyer's, so under a contract each way's NPV takes their place.
    *(
        each.only(when.unused("has_contract"))
        for each in (key_figures.SAVING, key_figures.PAYBACK, key_figures.IRR, key_figures.NPV)
    ),
    *key_figures.NPV_BY_WAY,
    key_figures.ENERGY_COST,
    key_figures.WATER_COST,
]
# With no electricity today there is no saving and no return.
COSTS_ONLY = [
    key_figures.ENERGY_COST,
    key_figures.CONNECTION_COST,
    key_figures.CONNECTION_INVESTMENT,
    key_figures.INITIAL_COST,
    key_figures.LIFE_CYCLE_COST,
]


@dataclass(frozen=True)
class Item:
    label: str
    text: str
    unit: str
    is_words: bool = False  # why there is no figure
    note: str = ""


def headline(state: State) -> list[Item]:
    picked = WITH_A_RETURN if state.study.has_return else COSTS_ONLY
    fields = [each.worded_for(state.study).in_short() for each in picked if each.when(state.study)]
    return [_system(state), *(_item(cell_of(state, each, each.key), state) for each in fields)]


def _system(state: State) -> Item:
    """The array is the figure, and the other main parts follow it in small type."""
    study, sizes, rounded = state.study, state.evaluation.sizes, state.numbers.rounded
    parts = [(str(key_figures.ARRAY.label), shown_unit(key_figures.ARRAY.unit))]
    if study.has_battery and sizes.battery_kwh:
        parts.append((str(_("battery")), f"{rounded(sizes.battery_kwh)} kWh"))
    if study.has_genset and not study.owns_genset and sizes.genset_kw:
        parts.append((str(_("genset")), f"{rounded(sizes.genset_kw)} kW"))
    if study.may_have_tank and sizes.tank_m3:
        parts.append((str(_("tank")), f"{rounded(sizes.tank_m3)} m³"))
    names, amounts = zip(*parts, strict=True)
    return Item(" + ".join(names), rounded(sizes.array_kwp), " + ".join(amounts))


def _item(cell: Cell, state: State) -> Item:
    label = str(cell.field.label)
    if cell.value is None:
        return Item(label, output_text(cell, state.numbers), "", is_words=True)
    is_long = cell.field.scale == 1 and abs(cell.value) >= SHORTENED_FROM
    text = state.numbers.shortened(cell.value) if is_long else output_text(cell, state.numbers)
    return Item(label, text, state.unit(cell.field, cell.value), note=cell.note)
