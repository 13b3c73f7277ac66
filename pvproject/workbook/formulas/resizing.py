"""An hourly study's results at other sizes, estimated from a table of the engine's runs (engine/search/resizing.py).

Each result is the exported one, plus how far the table says it moves. So at the exported sizes it is exact.
"""

from functools import reduce
from itertools import product
from operator import add, mul

import numpy as np

from engine.book import step_name
from engine.monthly_method import Sizes, array_energy, energy_figures, stated_battery_kwh, stated_kwp
from engine.search import SizeTable
from pvproject.workbook.formulas.book import FormulaBook
from pvproject.workbook.formulas.expr import ABS, AND, IF, MAX, MIN, Expr, lift, stack

_NEIGHBOURS = 4  # the runs that a cubic passes through
_RESIZED_BY = ("array.power_kwp", "more_arrays.*.power_kwp", "battery.capacity_kwh", "battery.capacity_ah")
_FOLLOWERS = ("inverter_kw", "array_inverter_kw", "genset_kw", "pump_kw")  # where they are left to the suggestion


class Resizing:
    """Making one defines the sizes."""

    def __init__(self, book: FormulaBook, table: SizeTable) -> None:
        self.book, self._figures, self._years = book, table.figures, table.years
        self.cells = cells = book.cells
        self._known: dict[str, Expr] = {}
        with cells.following_only(*_RESIZED_BY):
            array = self._array_multiple(table) if len(table.array_steps) > 1 else lift(1)
            battery = self._battery_multiple() if len(table.battery_steps) > 1 else lift(1)
            self.change = self.book.step("Largest change of size", MAX(ABS(array - 1), ABS(battery - 1)))
            self._weights = self._run_weights(table, array, battery)
            for name in _FOLLOWERS:
                if self.moves(key := f"sizes.{name}"):
                    cells.define(key, self._exported(key) + self.shift(key))
            names = "array_kwp", "battery_kwh", "tank_m3", *_FOLLOWERS
            Sizes.of(book, **{name: cells[f"sizes.{name}"] for name in names})

    def _exported(self, key: str) -> Expr:
        return self.book.constant("As exported: {key}", self.cells.state.value(key), key=key)

    def _array_multiple(self, table: SizeTable) -> Expr:
        cells, study = self.cells, self.cells.study
        was = self._exported("arrays.0.power_kwp" if study.more_arrays else "sizes.array_kwp")
        powers = [stated_kwp(self.book, was)[0]]
        powers += [cells[f"more_arrays.{row}.power_kwp"] for row in range(len(study.more_arrays))]
        for row, kwp in enumerate(powers if study.more_arrays else ()):
            array_energy(self.book, row, kwp, cells[f"arrays.{row}.yield_kwh_kwp"])
        added = (
            (power - self.book.constant("As exported: kWp", power.value)) * share
            for power, share in zip(powers, table.energy_per_kwp.tolist(), strict=True)
        )
        return self.book.step("Array, against the exported", 1 + reduce(add, added))

    def _battery_multiple(self) -> Expr:
        was = self._exported("sizes.battery_kwh")
        kwh = self.cells.define("sizes.battery_kwh", stated_battery_kwh(self.book, was))
        return self.book.step("Battery, against the exported", kwh / was)

    def _run_weights(self, table: SizeTable, array: Expr, battery: Expr) -> Expr:
        """Each run's weight at these sizes, less its weight at the exported ones."""
        runs = list(product(table.array_steps, table.battery_steps))
        self.book.constant("Runs: array, against the exported", [run[0] for run in runs])
        self.book.constant("Runs: battery, against the exported", [run[1] for run in runs])
        by_array = self._step_weights(step_name("Array"), array, table.array_steps)
        by_battery = self._step_weights(step_name("Battery"), battery, table.battery_steps)
        weights = [by_array[a] * by_battery[b] for a, b in product(range(len(by_array)), range(len(by_battery)))]
        exported = runs.index((1, 1))
        weights[exported] = weights[exported] - 1
        return self.book.step("Runs: change of weight", stack(*weights))

    def _step_weights(self, part: str, multiple: Expr, multiples: tuple[float, ...]) -> Expr:
        """Lagrange's cubic through the four nearest steps. Beyond the table it stays at its edge."""
        if len(multiples) == 1:
            return lift(1)
        book = self.book
        steps = book.constant("{part}: steps", list(multiples), part=part)
        here = book.step("{part}: within the table", MAX(MIN(multiple, steps[-1]), steps[0]), part=part)
        first = MAX(MIN(book.place_in(steps, here) - 1, len(steps) - _NEIGHBOURS + 1), 1)
        first = book.step("{part}: first step used", first, part=part)
        near = book.step("{part}: steps used", book.pick(steps, first + np.arange(_NEIGHBOURS)), part=part)
        terms = [
            reduce(
                mul, ((here - near[other]) / (near[own] - near[other]) for other in range(len(near)) if other != own)
            )
            for own in range(len(near))
        ]
        shares = book.step("{part}: their weights", stack(*terms), part=part)
        place = np.arange(2, len(steps) + 2) - first
        weights = IF(AND(place >= 1, place <= _NEIGHBOURS), book.pick(shares, place), 0)
        return book.step("{part}: weights", weights, part=part)

    def moves(self, name: str) -> bool:
        runs = self._figures[name]
        return not np.allclose(runs, runs[0], rtol=1e-12, atol=1e-9)

    def shift(self, name: str) -> Expr:
        """How far each of these figures moves from the exported one."""
        if not self.moves(name):
            return lift(0)
        if name not in self._known:
            columns = enumerate(self._figures[name].T, 1)
            runs = (self.book.constant("Runs: {name} {number}", each, name=name, number=at) for at, each in columns)
            shifts = stack(*(self.book.dot(self._weights, each) for each in runs))
            self._known[name] = self.book.step("Moves by: {name}", shifts, name=name)
        return self._known[name]

    def yearly_shift(self, name: str, length: int) -> Expr:
        """From year 0, and straight between the years that were run. Those beyond move as the last does."""
        if not self.moves(f"years.{name}"):
            return lift(0)
        shifts, run = self.shift(f"years.{name}"), self._years
        places = np.interp(np.arange(1, length), run, np.arange(len(run)))
        before, after = np.floor(places).astype(int), np.ceil(places).astype(int)
        return stack(0, shifts.taken(before) + (shifts.taken(after) - shifts.taken(before)) * (places - before))

    def first_year(self) -> None:
        """Defines the Energy Model's figures that move."""
        cells = self.cells
        for name in (key.removeprefix("months.") for key in self._figures if key.startswith("months.")):
            months, whole = f"energy.monthly.{name}", f"energy.year.{name}"
            if not self.moves(f"months.{name}"):
                continue
            if cells.targets(months) is not None:
                moved = cells.define(months, _not_below_zero(self._exported(months), self.shift(f"months.{name}")))
                cells.define(whole, self.book.total(moved))
            else:
                runs = self.book.constant("Runs: {name}", self._figures[f"years.{name}"][:, 0], name=name)
                cells.define(whole, _not_below_zero(self._exported(whole), self.book.dot(self._weights, runs)))

        names = "load_kwh", "delivered_kwh", "exported_kwh", "resold_kwh", "unmet_kwh"
        year = {name: cells[f"energy.year.{name}"] for name in names}
        energy_figures(self.book, year, cells["sizes.array_kwp"])

    def years(self, name: str, exported: Expr) -> Expr:
        """From year 0."""
        if not self.moves(f"years.{name}"):
            return exported
        return _not_below_zero(exported, self.yearly_shift(name, len(exported)))


def _not_below_zero(exported: Expr, shift: Expr) -> Expr:
    """A cubic can dip below a flow that has fallen to nothing. A battery's loss may be below zero to begin with."""
    return MAX(exported + shift, np.minimum(exported.value, 0))
