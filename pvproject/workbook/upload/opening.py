"""The cells of an uploaded workbook, by name or by place."""

import io
from datetime import date, time, timedelta
from typing import Any, NamedTuple

import openpyxl
from django.utils.translation import gettext as _
from openpyxl.utils import range_boundaries

from engine.readers import ReadError, checked_zip
from engine.study import MAX_ROWS

MAX_TAB_ROWS, MAX_TAB_COLUMNS = 4000, 60


class Place(NamedTuple):
    """Cells in one column. Rows and columns count from 1."""

    tab: str
    column: int
    rows: list[int]


class OpenedBook:
    def __init__(self, data: bytes) -> None:
        checked_zip(data)
        self.data = data
        self._tabs: dict[tuple[str, bool], list[tuple[Any, ...]]] = {}
        self._books: dict[bool, Any] = {}

    def book(self, as_values: bool = False) -> Any:
        if as_values not in self._books:
            try:
                self._books[as_values] = openpyxl.load_workbook(
                    io.BytesIO(self.data), read_only=True, data_only=as_values, keep_links=False
                )
            except Exception as error:  # openpyxl has no one error for a damaged file
                raise ReadError(_("The file is not an Excel workbook that can be read")) from error
        return self._books[as_values]

    def tab(self, title: str, as_values: bool = False) -> list[tuple[Any, ...]]:
        if (title, as_values) not in self._tabs:
            book = self.book(as_values)
            try:
                rows = book[title].iter_rows(max_row=MAX_TAB_ROWS, max_col=MAX_TAB_COLUMNS) if title in book else ()
                self._tabs[title, as_values] = list(rows)
            except Exception as error:
                raise ReadError(_("The tab “{tab}” is damaged").format(tab=title)) from error
        return self._tabs[title, as_values]

    def place_of(self, name: str) -> Place:
        try:
            [(title, cells)] = self.book().defined_names[name].destinations
            column, top, _right, bottom = map(int, range_boundaries(cells))  # type: ignore[arg-type]
        except ReadError:
            raise
        except Exception:
            raise ReadError(_("its cell has been deleted from the workbook")) from None
        if bottom - top >= MAX_ROWS or bottom > MAX_TAB_ROWS or column > MAX_TAB_COLUMNS:
            raise ReadError(_("it has too many rows, or has been moved too far"))
        return Place(title, column, list(range(top, bottom + 1)))

    def values(self, place: Place) -> list[Any]:
        return [self.value(place.tab, row, place.column) for row in place.rows]

    def value(self, title: str, row: int, column: int) -> Any:
        rows = self.tab(title)
        if row > len(rows):
            return None
        if (cell := rows[row - 1][column - 1]).data_type == "f":
            cell = self.tab(title, as_values=True)[row - 1][column - 1]
            if cell.value is None:
                raise ReadError(_("it holds a formula with no result: save the workbook from a spreadsheet program"))
        if cell.data_type == "e":
            raise ReadError(_("its cell {cell} shows the error {error}").format(cell=cell.coordinate, error=cell.value))
        if isinstance(cell.value, date | time | timedelta):
            raise ReadError(
                _("its cell {cell} has become a date or a time: type it again").format(cell=cell.coordinate)
            )
        return cell.value


def is_blank(value: Any) -> bool:
    return value is None or not str(value).strip()
