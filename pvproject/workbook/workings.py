"""The tab that holds every step between the inputs and the results."""

from typing import Any

from django.utils.translation import gettext as _
from openpyxl.utils import get_column_letter

from engine.deadline import check_deadline
from pvproject.projects.refusals import Refusal
from pvproject.workbook.grid import Strip
from pvproject.workbook.styles import Look
from pvproject.workbook.tab import FIRST_ROW, Tab

FIRST_TABLE_COLUMN = 4
_PRINTED_ROWS = 56
_LAST_COLUMN = 16_384  # of any tab
# About 250 MB to write, and 50 MB unpacked, which an upload still takes.
MAX_CELLS = 650_000


class TooLarge(Refusal, ValueError):
    """A ValueError too, which the command line reports."""


class Workings:
    """Single values run down the left. Columns of one length stand side by side, and each length has its own band."""

    def __init__(self, tab: Tab) -> None:
        self.tab = tab
        tab.across(2, 1, _("The steps from the inputs to the results."), "hint")
        tab.grid.widths[range(FIRST_TABLE_COLUMN, _LAST_COLUMN + 1)] = 22
        self._next_row, self._next_top = FIRST_ROW, FIRST_ROW
        self._cells = 0
        self._bands: dict[int, tuple[int, int]] = {}

    def print_one_page(self) -> None:
        """The rest is for tracing a formula on screen, and no one would read it on paper."""
        self.tab.row = min(self._next_row, _PRINTED_ROWS) + 1
        self.tab.break_pages()

    def _place(self, label: str, length: int) -> tuple[int, int]:
        """Writes the label, and gives the row and column of the first cell."""
        check_deadline()
        self._cells += length
        if self._cells > MAX_CELLS:
            raise TooLarge(_("This study is too large for a workbook. Try fewer tariff rows or a shorter life."), 413)
        tab = self.tab
        if length == 1:
            row, self._next_row = self._next_row, self._next_row + 1
            tab.write(row, 1, label, "plain")
            return row, 2
        if length not in self._bands:
            self._bands[length] = self._next_top, FIRST_TABLE_COLUMN
            tab.heights[self._next_top] = 40  # three lines
            self._next_top += length + 2
        top, column = self._bands[length]
        self._bands[length] = top, column + 1
        tab.write(top, column, label, "head")
        return top + 1, column

    def write(self, label: str, values: list[Any], formulas: list[str] | None = None) -> list[str]:
        """Gives each cell's address. Values with no formulas are the app's. Both lists may be filled in later."""
        if not values:
            return []
        top, column = self._place(label, len(values))
        look = None if formulas else Look("app result")
        if len(values) == 1 and isinstance(values[0], float) and abs(values[0]) % 1 > 1e-4:
            look = Look("result" if formulas else "app result", "#,##0.0###")
        self.tab.grid.strips.append(Strip(top, column, values, formulas or [""] * len(values), look))
        start = f"'{self.tab.grid.title}'!${get_column_letter(column)}$"
        return [f"{start}{row}" for row in range(top, top + len(values))]
