"""An hourly study's results at other sizes, estimated from a table of the engine's runs (engine/search/resizing.py).

Each result is the exported one, plus how far the table says it moves. So at the exported sizes it is exact.
"""

from functools import reduce
from itertools import product
from operator import add, mul

import numpy as np

from engine.book import Book, step_name
from engine.monthly_method import energy_figures
from engine.search import SizeTable
from pvproject.workbook.formulas.cells import Cells
from pvproject.workbook.formulas.expr import (
    ABS,
    AND,
    IF,
    ISNUMBER,
    MAX,
    MIN,
    Expr,
    count,
    dot,
    lift,
    pick,
    position,
    stack,
    total,
)
from pvproject.workbook.formulas.labels import label_of

_NEIGHBOURS = 4  # the runs that a cubic passes through


class Resizing:
    """Making one defines the sizes."""

    def __init__(self, cells: Cells, table: SizeTable) -> None:
        self.cells, self._figures, self._years = cells, table.figures, table.years
        array = self._array_multiple(table) if len(table.array_steps) > 1 else lift(1)
        battery = self._battery_multiple() if len(table.battery_steps) > 1 else lift(1)
        self.change = cells.work("Largest change of size", MAX(ABS(array - 1), ABS(battery - 1)))
        self._weights = self._run_weights(table, array, battery)
        self._known: dict[str, Expr] = {}
        for name in ("inverter_kw", "array_inverter_kw", "genset_kw", "pump_kw"):
            if self.moves(key := f"sizes.{name}"):
                cells.define(key, self._exported(key) + self.shift(key))

    def _exported(self, key: str) -> Expr:
        return self.cells.constants(label_of("As exported: {key}", {"key": key}), self.cells.state.value(key))

    def _array_multiple(self, table: SizeTable) -> Expr:
        cells, study = self.cells, self.cells.study
        first_key = "arrays.0.power_kwp" if study.more_arrays else "sizes.array_kwp"
        powers = [cells.optional("array.power_kwp", self._exported(first_key))]
        powers += [cells[f"more_arrays.{row}.power_kwp"] for row in range(len(study.more_arrays))]
        for row, each in enumerate(powers if study.more_arrays else ()):
            powers[row] = cells.define(f"arrays.{row}.power_kwp", each)
            cells.define(f"arrays.{row}.array_kwh", powers[row] * cells[f"arrays.{row}.yield_kwh_kwp"])
        kwp = cells.define("sizes.array_kwp", reduce(add, powers))
        cells.define("sizes.array_m2", kwp / cells.state.value("module.efficiency"))
        cells.define("sizes.modules", count(1000 * kwp / study.bill_of_materials.module_w))
        added = (
            (power - cells.constants("As exported: kWp", power.value)) * share
            for power, share in zip(powers, table.energy_per_kwp.tolist(), strict=True)
        )
        return cells.work("Array, against the exported", 1 + reduce(add, added))

    def _battery_multiple(self) -> Expr:
        cells, volts, unit = self.cells, self.cells.study.battery.voltage_v, self.cells.study.bill_of_materials
        was = self._exported("sizes.battery_kwh")
        stated_ah = cells["battery.capacity_ah"]
        from_ah = IF(ISNUMBER(stated_ah), stated_ah * volts / 1000, was)
        kwh = cells.define("sizes.battery_kwh", cells.optional("battery.capacity_kwh", from_ah))
        capacity_ah = cells.define("sizes.battery_ah", kwh * 1000 / volts)
        cells.define(
            "sizes.batteries", count(lift(volts) / unit.battery_unit_v) * count(capacity_ah / unit.battery_unit_ah)
        )
        return cells.work("Battery, against the exported", kwh / was)

    def _run_weights(self, table: SizeTable, array: Expr, battery: Expr) -> Expr:
        """Each run's weight at these sizes, less its weight at the exported ones."""
        runs = list(product(table.array_steps, table.battery_steps))
        self.cells.constants("Runs: array, against the exported", [run[0] for run in runs])
        self.cells.constants("Runs: battery, against the exported", [run[1] for run in runs])
        by_array = self._step_weights(step_name("Array"), array, table.array_steps)
        by_battery = self._step_weights(step_name("Battery"), battery, table.battery_steps)
        weights = [by_array[a] * by_battery[b] for a, b in product(range(len(by_array)), range(len(by_battery)))]
        exported = runs.index((1, 1))
        weights[exported] = weights[exported] - 1
        return self.cells.work("Runs: change of weight", stack(*weights))

    def _step_weights(self, part: str, multiple: Expr, multiples: tuple[float, ...]) -> Expr:
        """Lagrange's cubic through the four nearest steps. Beyond the table it stays at its edge."""
        if len(multiples) == 1:
            return lift(1)
        cells = self.cells
        steps = cells.constants(label_of("{part}: steps", {"part": part}), list(multiples))
        here = cells.work(label_of("{part}: within the table", {"part": part}), MAX(MIN(multiple, steps[-1]), steps[0]))
        below = position(here, steps, exact=False)
        first = cells.work(
            label_of("{part}: first step used", {"part": part}), MAX(MIN(below - 1, len(steps) - _NEIGHBOURS + 1), 1)
        )
        near = cells.work(label_of("{part}: steps used", {"part": part}), pick(steps, first + np.arange(_NEIGHBOURS)))
        terms = [
            reduce(
                mul, ((here - near[other]) / (near[own] - near[other]) for other in range(len(near)) if other != own)
            )
            for own in range(len(near))
        ]
        shares = cells.work(label_of("{part}: their weights", {"part": part}), stack(*terms))
        place = np.arange(2, len(steps) + 2) - first
        return cells.work(
            label_of("{part}: weights", {"part": part}),
            IF(AND(place >= 1, place <= _NEIGHBOURS), pick(shares, place), 0),
        )

    def moves(self, name: str) -> bool:
        runs = self._figures[name]
        return not np.allclose(runs, runs[0], rtol=1e-12, atol=1e-9)

    def shift(self, name: str) -> Expr:
        """How far each of these figures moves from the exported one."""
        if not self.moves(name):
            return lift(0)
        if name not in self._known:
            columns = enumerate(self._figures[name].T, 1)
            runs = (
                self.cells.constants(label_of("Runs: {name} {number}", {"name": name, "number": number}), each)
                for number, each in columns
            )
            self._known[name] = self.cells.work(
                label_of("Moves by: {name}", {"name": name}), stack(*(dot(self._weights, each) for each in runs))
            )
        return self._known[name]

    def yearly_shift(self, name: str, length: int) -> Expr:
        """From year 0, and straight between the years that were run. Those beyond move as the last does."""
        if not self.moves(f"years.{name}"):
            return lift(0)
        shifts, run = self.shift(f"years.{name}"), self._years
        places = np.interp(np.arange(1, length), run, np.arange(len(run)))
        before, after = np.floor(places).astype(int), np.ceil(places).astype(int)
        return stack(0, shifts.taken(before) + (shifts.taken(after) - shifts.taken(before)) * (places - before))

    def first_year(self, book: Book) -> None:
        """Defines the Energy Model's figures that move."""
        cells = self.cells
        for name in (key.removeprefix("months.") for key in self._figures if key.startswith("months.")):
            months, whole = f"energy.monthly.{name}", f"energy.year.{name}"
            if not self.moves(f"months.{name}"):
                continue
            if cells.targets(months) is not None:
                moved = cells.define(months, _not_below_zero(self._exported(months), self.shift(f"months.{name}")))
                cells.define(whole, total(moved))
            else:
                shift = dot(
                    self._weights,
                    cells.constants(label_of("Runs: {name}", {"name": name}), self._figures[f"years.{name}"][:, 0]),
                )
                cells.define(whole, _not_below_zero(self._exported(whole), shift))

        names = "load_kwh", "delivered_kwh", "exported_kwh", "resold_kwh", "unmet_kwh"
        year = {name: cells[f"energy.year.{name}"] for name in names}
        energy_figures(book, year, cells["sizes.array_kwp"])

    def years(self, name: str, exported: Expr) -> Expr:
        """From year 0."""
        if not self.moves(f"years.{name}"):
            return exported
        return _not_below_zero(exported, self.yearly_shift(name, len(exported)))


def _not_below_zero(exported: Expr, shift: Expr) -> Expr:
    """A cubic can dip below a flow that has fallen to nothing. A battery's loss may be below zero to begin with."""
    return MAX(exported + shift, np.minimum(exported.value, 0))
