"""A tab's cells, heights and merges, as plain data. openpyxl's own cannot hold both a formula and its value."""

import re
from dataclasses import dataclass, field
from textwrap import shorten
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from engine.study import clean_text
from pvproject.workbook.styles import Look, styled_workbook

LONGEST_TAB_NAME = 30  # Excel allows 31, and a name that is taken gains a digit


@dataclass(slots=True, eq=False)
class Slot:
    """One cell. With a formula, its value is what a preview shows. Without one, text stays text."""

    tab: str
    row: int
    column: int
    value: Any = None
    formula: str = ""  # without its equals sign
    look: Look | None = None

    @property
    def coordinate(self) -> str:
        return f"{get_column_letter(self.column)}{self.row}"


class Strip(NamedTuple):
    """Cells down a column that are written all at once. The workings have too many for a slot each."""

    top: int
    column: int
    values: list[Any]
    formulas: list[str]
    look: Look | None


@dataclass(eq=False)
class Grid:
    sheet: Worksheet  # has all else: charts, rules and the page's set-up
    title: str
    rows: dict[int, dict[int, Slot]] = field(default_factory=dict)
    strips: list[Strip] = field(default_factory=list)
    widths: dict[range, float] = field(default_factory=dict)  # by the columns that have each
    heights: dict[int, float] = field(default_factory=dict)
    merged: list[str] = field(default_factory=list)

    def at(self, row: int, column: int) -> Slot:
        slots = self.rows.setdefault(row, {})
        if column not in slots:
            slots[column] = Slot(self.title, row, column)
        return slots[column]

    def cells_down(self, rows: range, column: int, last_column: int = 0) -> str:
        """As a formula refers to them."""
        first, last = get_column_letter(column), get_column_letter(last_column or column)
        return f"'{self.title}'!${first}${rows[0]}:${last}${rows[-1]}"

    def merge(self, row: int, first: int, last: int) -> None:
        if first < last:
            self.merged.append(f"{get_column_letter(first)}{row}:{get_column_letter(last)}{row}")


class Book:
    def __init__(self) -> None:
        self.workbook = styled_workbook()
        self.grids: list[Grid] = []

    def add(self, title: str) -> Grid:
        """Under a name that Excel takes and a formula can quote, whatever a translator has written."""
        name = re.sub(r"[\[\]:*?/\\]", " ", str(title).replace("'", "’"))
        sheet = self.workbook.create_sheet(shorten(name, LONGEST_TAB_NAME, placeholder="…"))
        self.grids.append(Grid(sheet, sheet.title))
        return self.grids[-1]

    def take_out(self, grid: Grid) -> None:
        self.workbook.remove(grid.sheet)
        self.grids.remove(grid)

    def put_back(self, grid: Grid) -> None:
        self.workbook._add_sheet(grid.sheet)  # type: ignore[attr-defined]
        self.grids.append(grid)


def address(target: Slot) -> str:
    return f"'{target.tab}'!${get_column_letter(target.column)}${target.row}"


def escaped(text: str) -> str:
    """A spreadsheet reads _x0041_ as a character's code unless its underscore is itself so written."""
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", clean_text(text))
