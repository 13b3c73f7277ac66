"""A price map in words, for the sheet, the workbook and the report."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.study import MapAxis, MapCell, MapInput, PriceMap
from pvproject.languages.units import shown_unit
from pvproject.number_format import NumberFormat, significant
from pvproject.sheets.declaring.layout import Output, Text
from pvproject.sheets.declaring.state import filled

TITLE = _("Which design, at which prices?")
INPUTS: dict[MapInput, Output] = {
    "fuel_price": Output("", _("Fuel price"), "{currency}/{fuel}"),
    "battery_price": Output("", _("Battery price"), "{currency}/kWh"),
    "array_price": Output("", _("All costs per kWp"), "{currency}/kWp"),
    "energy_price": Output("", _("Electricity price"), "{currency}/kWh"),
    "export_price": Output("", _("Export price"), "{currency}/kWh"),
    "discount_rate": Output("", _("Discount rate"), "%"),
}
KINDS = {
    "pv": _("PV alone"),
    "tank": _("PV and tank"),
    "battery": _("PV and battery"),
    "genset": _("PV and genset"),
    "hybrid": _("PV, battery and genset"),
    "nothing": _("Nothing pays"),
    "genset_alone": _("Nothing beats the genset alone"),
    "short": _("Misses the target"),
}
OUT_OF_DATE = _("This map is out of date: other inputs have changed since it was made.")
CUT_SHORT = _("This study is slow to run, so some cells' searches stopped early and a better design may exist.")


def kind_of(cell: MapCell, study: Study) -> str:
    if not cell.meets_target:
        return "short"
    if cell.npv is not None and cell.npv <= 0:
        return "genset_alone" if study.is_off_grid and study.base_case_kind == "genset" else "nothing"
    if cell.genset_kw:
        return "hybrid" if cell.battery_kwh else "genset"
    if cell.battery_kwh:
        return "battery"
    return "tank" if cell.tank_m3 else "pv"


def unit_of(name: MapInput, study: Study) -> str:
    unit = INPUTS[name].unit
    return filled(unit if study.has_genset else unit.replace("{fuel}", "{base_fuel}"), study)


def value_text(name: MapInput, value: float, numbers: NumberFormat, figures: int = 4) -> str:
    return numbers.exact(significant(value * INPUTS[name].scale, figures))


@dataclass(frozen=True)
class ShownCell:
    place: int
    tone: str
    kind: Text
    sizes: str
    money: float | None  # its NPV, or where the map has none, its life-cycle cost


@dataclass(frozen=True)
class ShownMap:
    found: PriceMap
    study: Study
    numbers: NumberFormat

    @property
    def has_npv(self) -> bool:
        return all(cell.npv is not None for cell in self.found.cells)

    @property
    def legend(self) -> str:
        """What the rows, the columns and the cells hold."""
        words = _("Down: {down}. Across: {across}. Each cell has the best design and its life-cycle cost.")
        if self.has_npv:
            words = _("Down: {down}. Across: {across}. Each cell has the best design and its net present value.")
        return words.format(down=self._title(self.found.down), across=self._title(self.found.across))

    @property
    def heads(self) -> list[str]:
        return self._steps(self.found.across)

    @property
    def rows(self) -> list[tuple[str, list[ShownCell]]]:
        cells, width = list(map(self._cell, range(len(self.found.cells)))), len(self.found.across.values)
        return [(step, cells[at * width : (at + 1) * width]) for at, step in enumerate(self._steps(self.found.down))]

    @property
    def was_cut_short(self) -> bool:
        return any(cell.was_cut_short for cell in self.found.cells)

    def _title(self, axis: MapAxis) -> str:
        return str(INPUTS[axis.input].label)

    def _steps(self, axis: MapAxis) -> list[str]:
        return [
            f"{value_text(axis.input, each, self.numbers)} {unit_of(axis.input, self.study)}" for each in axis.values
        ]

    def _cell(self, place: int) -> ShownCell:
        cell = self.found.cells[place]
        genset_kw = None if self.study.keeps_gensets else cell.genset_kw  # the same in every cell
        sizes = {"kWp": cell.array_kwp, "kWh": cell.battery_kwh, "kW": genset_kw, "m³": cell.tank_m3}
        said = " · ".join(
            f"{self.numbers.rounded(size)}\N{NO-BREAK SPACE}{shown_unit(unit)}" for unit, size in sizes.items() if size
        )
        money = cell.npv if self.has_npv else cell.life_cycle_cost
        kind = kind_of(cell, self.study)
        return ShownCell(place, kind, KINDS[kind], said, money)
