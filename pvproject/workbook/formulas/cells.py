"""The workbook's cells by study key: where formulas read their inputs and leave their results."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from openpyxl.workbook.defined_name import DefinedName

from engine.study import ABSENT, schema
from pvproject.languages.retelling import retold
from pvproject.projects.document import get
from pvproject.sheets.declaring.registry import declared
from pvproject.sheets.declaring.state import State
from pvproject.workbook.formulas.expr import Expr, lift, span
from pvproject.workbook.formulas.labels import in_words, label_of
from pvproject.workbook.grid import Book, address
from pvproject.workbook.tab import Placed, Tab, shown_value
from pvproject.workbook.workings import Workings

_NAMED_RESULTS = ("demand", "suggested", "sizes", "energy.year", "finance", "emissions")
_ROUNDED_UP = "IFERROR(CEILING(ROUND({0},10),10^(INT(LOG10(ABS({0})))-2)),{0})"  # to three figures, as in the app


def cell_name(key: str) -> str:
    """`array.power_kwp` is array_power_kwp, and the column `loads.*.power_w` is loads_power_w."""
    return key.replace(".*", "").replace(".", "_")


def _numbers(values: list[Any]) -> Any:
    return np.array([np.nan if value is None or isinstance(value, str) else value for value in values], dtype=float)


def _filled_in(engine: list[Any], formula: Expr) -> list[Any]:
    """The engine's values, and the formula's own where it has none."""
    owns = np.full(len(engine), formula.value).tolist()
    return [own if value is None else value for value, own in zip(engine, owns, strict=True)]


def _as_formulas_take(key: str, value: Any) -> Any:
    """A price that is left out is an empty cell, which a formula takes for 0 unless it asks."""
    spec = schema().specs.get(key)
    if not spec or not spec.is_asked_for:
        return value
    if isinstance(value, list):
        return [_as_formulas_take(key, each) for each in value]
    return (None if spec.nullable else 0.0) if value in (None, ABSENT) else value


class Cells:
    def __init__(self, state: State, book: Book, tabs: list[Tab], workings: Workings) -> None:
        self._names = book.workbook.defined_names
        self.state, self.study, self.workings = state, state.study, workings
        self.read: set[str] = set()  # the cells that the results follow
        self._cells_of: dict[str, list[str]] = {}
        self.placed: dict[str, Placed] = {}
        self._known: dict[str, Expr] = {}
        self._options: dict[str, Mapping[Any, object]] = {}
        self.copies: list[Placed] = []
        for placed in (each for tab in tabs for each in tab.placed):
            if self.placed.setdefault(placed.cell.key, placed) is not placed:
                self.copies.append(placed)

    def _keys(self, key: str) -> list[str]:
        """Those of each cell in a column, or just the key of a single value."""
        if "*" in key:
            rows = get(self.state.document, key.partition(".*")[0].removeprefix("demand.").removeprefix("water."))
            return [key.replace("*", str(index)) for index in range(len(rows))]
        keys: list[str] = []
        while (name := f"{key}.{len(keys)}") in self.placed:
            keys.append(name)
        return keys or [key]

    def targets(self, key: str) -> list[Placed] | None:
        """Where the key stands on the sheets, if it does."""
        keys = self._keys(key)
        return [self.placed[each] for each in keys] if all(each in self.placed for each in keys) else None

    def __getitem__(self, key: str) -> Expr:
        """An input or a result. One that no sheet shows is put on the Workings tab."""
        if self.state.is_unpriced(key):
            return lift(0)
        if key not in self._known:
            if (places := self.targets(key)) is None:
                value = [self.state.value(each) for each in self._keys(key)] if "*" in key else self.state.value(key)
                return self.constants(in_words(key), _as_formulas_take(key, value), key)
            self._cells_of[key] = [each.cell.key for each in places]
            self._refer(
                key,
                [address(each.target) for each in places],
                _numbers(_as_formulas_take(key, [each.cell.value for each in places])),
            )
        self.read.update(self._cells_of.get(key, ()))
        return self._known[key]

    @contextmanager
    def following_only(self, *keys: str) -> Iterator[None]:
        """Any other input that is read meanwhile still needs the app, since more than these formulas rests on it."""
        before = set(self.read)
        yield
        self.read = before.union(*(self._cells_of.get(key, ()) for key in keys))

    def constants(self, label: str, value: Any, key: str = "") -> Expr:
        """Numbers from the app, which stay as they are."""
        values = value.tolist() if isinstance(value, np.ndarray) else value
        values = values if isinstance(values, list) else [values]
        return self._refer(key, self.workings.write(label, values), _numbers(values))

    def define(self, key: str, formula: Any) -> Expr:
        """Give a result its formula. The value stored with it is the engine's own."""
        formula = lift(formula)
        if self.state.is_unpriced(key):  # its cell keeps its words, and the steps after it get nothing to work on
            return self.constants(label_of("{key}: needs a price", {"key": key}), [0.0] * len(formula))
        places = self.targets(key)
        if places and getattr(places[0].cell.field, "rounds_up", False):  # the exact figure stands on Workings
            exact = self._define_on_workings(key, formula)
            places[0].target.formula = _ROUNDED_UP.format(exact.texts[0])
            return exact
        if places is None:
            return self._define_on_workings(key, formula)
        texts = formula.texts * len(places) if len(formula) == 1 else formula.texts
        values = _filled_in([self._engines_value(each) for each in places], formula)
        for placed, text, value in zip(places, texts, values, strict=True):
            placed.target.formula, placed.target.value = text, value
        return self._refer(key, [address(each.target) for each in places], _numbers(values))

    def _define_on_workings(self, key: str, formula: Expr) -> Expr:
        engine: list[Any] = [None] * len(formula)
        with suppress(KeyError):
            value = self.state.value(key)
            known = value if isinstance(value, list) else [self.state.note(key) if value is None else value]
            engine[: len(known)] = known
        values = _filled_in(engine, formula)
        return self._refer(key, self.workings.write(in_words(key), values, formula.texts), _numbers(values))

    def _engines_value(self, placed: Placed) -> Any:
        """It has none for a spare year, where a column that can be undefined has its words."""
        if placed.cell.tone == "padding":
            return str(getattr(placed.cell.field, "if_undefined", "")) or None
        return shown_value(placed.cell, self.state)

    def _refer(self, key: str, texts: list[str], values: Any) -> Expr:
        if self._is_single(key) and len(texts) == 1:
            texts = [self.name(key, texts[0])]
        self._known[key] = Expr(texts, values)
        return self._known[key]

    @staticmethod
    def _is_single(key: str) -> bool:
        return bool(key) and "*" not in key and not any(part.isdigit() for part in key.split("."))

    def name(self, key: str, reference: str) -> str:
        self._names[cell_name(key)] = DefinedName(cell_name(key), attr_text=reference)
        return cell_name(key)

    def name_the_rest(self) -> None:
        """Every single value, and every column of inputs, so that an uploaded workbook can be read by name."""
        for section in _NAMED_RESULTS:
            for name, value in get(self.state.results, section).items():
                key = f"{section}.{name}"
                if isinstance(value, int | float) and key not in self._known and key not in self.placed:
                    self.constants(in_words(key), value, key)
        for key, placed in self.placed.items():
            if key not in self._known and self._is_single(key):
                self.name(key, address(placed.target))
        for column in {
            each.cell.field.key for key, each in self.placed.items() if each.cell.is_input and not self._is_single(key)
        }:
            first, *_ = places = self.targets(column) or []
            self.name(column, span(address(first.target), address(places[-1].target)))

    def chosen(self, key: str, value: Any) -> Expr:
        """Does the cell, or each of a column of them, show this choice or name?"""
        now = [get(self.state.document, each) == value for each in self._keys(key)]
        if self.targets(key) is None:
            return lift(now)
        if key not in self._options:
            self._options[key] = declared(key.replace("*", "0"), self.study)[2].options(self.study)
        test = self[key].equals(str(self._options[key][value]) if self._options[key] else retold(value))
        return Expr(test.texts, np.array(now, dtype=float), test.binding)
