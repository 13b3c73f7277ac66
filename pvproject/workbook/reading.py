"""An exported workbook, perhaps changed and saved again, back into a study."""

import hashlib
import io
import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, time, timedelta
from typing import Any

import openpyxl
from django.utils.translation import gettext as _
from openpyxl.utils import range_boundaries

from engine import Study
from engine.readers import ReadError, checked_zip, tidy
from engine.study import MAX_ROWS, schema
from pvproject.number_format import NumberFormat
from pvproject.projects.document import NUMBER_LISTS, ROW_LISTS, Document, blank_row, get, put
from pvproject.sheets.cells import input_text, parse
from pvproject.sheets.registry import declared
from pvproject.sheets.wording import Wording
from pvproject.workbook import manifest
from pvproject.workbook.formulas.cells import cell_name
from pvproject.workbook.grid import escaped
from pvproject.workbook.row_matching import match_rows

MAX_TAB_ROWS, MAX_TAB_COLUMNS = 4000, 60


@dataclass(frozen=True)
class Returned:
    exported: Study
    changed: Study
    origin: str = ""
    export_id: str = ""
    warnings: tuple[str, ...] = ()


class _Book:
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
                raise ReadError(_("The tab “{}” is damaged").format(title)) from error
        return self._tabs[title, as_values]

    def named(self, name: str) -> list[Any]:
        try:
            [(title, cells)] = self.book().defined_names[name].destinations
            column, top, _right, bottom = map(int, range_boundaries(cells))  # type: ignore[arg-type]
        except ReadError:
            raise
        except Exception:
            raise ReadError(_("its cell has been deleted from the workbook")) from None
        if bottom - top >= MAX_ROWS or bottom > MAX_TAB_ROWS or column > MAX_TAB_COLUMNS:
            raise ReadError(_("it has too many rows, or has been moved too far"))
        return [self._value(title, row, column) for row in range(top, bottom + 1)]

    def _value(self, title: str, row: int, column: int) -> Any:
        rows = self.tab(title)
        if row > len(rows):
            return None
        if (cell := rows[row - 1][column - 1]).data_type == "f":
            cell = self.tab(title, as_values=True)[row - 1][column - 1]
            if cell.value is None:
                raise ReadError(_("it holds a formula with no result: save the workbook from a spreadsheet program"))
        if cell.data_type == "e":
            raise ReadError(_("its cell {} shows the error {}").format(cell.coordinate, cell.value))
        if isinstance(cell.value, date | time | timedelta):
            raise ReadError(_("its cell {} has become a date or a time: type it again").format(cell.coordinate))
        return cell.value


def read_workbook(data: bytes, numbers: NumberFormat) -> Returned:
    book = _Book(data)
    found = manifest.read(row[0].value for row in book.tab(manifest.TAB))
    if not book.book().defined_names:
        raise ReadError(_("This copy has lost the workbook's named cells. Upload the workbook itself, saved as .xlsx"))
    exported, document = found.study, found.study.model_dump(exclude={"series"})
    wording = Wording(exported, document, numbers)
    columns, warnings = {}, []
    for key in found.inputs:
        with _naming(key, wording):
            columns[key] = book.named(cell_name(key))
    for list_key in ROW_LISTS:
        if f"{list_key}.*.name" in columns:
            with _naming(list_key, wording):
                get(document, list_key)[:] = _rows_as_returned(list_key, columns, wording)
    for key, values in columns.items():
        with _naming(key, wording):
            cell_keys = _cell_keys(document, key, values)
        for where, value in zip(cell_keys, values, strict=True):
            with _naming(where, wording):
                understood, reading = _understood(where, value, get(document, where), exported, numbers)
                put(document, where, understood)
            if reading:
                warnings.append(_("{}: “{}” is text. {}.").format(wording.label(where), value, reading))
    changed = Study.from_dict(document | {"series": exported.series})
    return Returned(exported, changed, found.origin, found.export_id, tuple(warnings))


@contextmanager
def _naming(key: str, wording: Wording) -> Iterator[None]:
    try:
        yield
    except (ReadError, KeyError) as error:
        raise ReadError(f"{wording.label(key)}: {error}") from None


def _rows_as_returned(list_key: str, columns: dict[str, list[Any]], wording: Wording) -> list[Document]:
    """The exported rows in the workbook's order, less those deleted in it, with a blank one for each that is new."""
    name_key, rows = f"{list_key}.*.name", get(wording.document, list_key)
    keys = [name_key, *(key for key in columns if key.startswith(f"{list_key}.*.") and key != name_key)]
    if len({len(columns[key]) for key in keys}) > 1:
        raise ReadError(_("cells have been added to one of its columns or taken from it"))
    returned = list(zip(*(map(_comparable, columns[key]) for key in keys), strict=True))
    exported = [[_comparable(_as_exported(key, row, wording)) for key in keys] for row in rows]
    places, namesakes, found = match_rows(returned, exported), Counter[str](), []
    for place, (name, *_cells) in enumerate(returned):
        if place in places:
            found.append(rows[places[place]])
        else:
            # The same id at each upload, so that the row is added once.
            namesakes[name] += 1
            digest = hashlib.sha256(f"{namesakes[name]} {name}".encode()).hexdigest()
            found.append(blank_row(list_key) | {"id": f"w{digest[:12]}"})
    return found


def _as_exported(key: str, row: Document, wording: Wording) -> Any:
    field, value = declared(key, wording.study)[2], row[key.rpartition(".")[2]]
    return input_text(field, value, wording.study, wording.numbers) if field.choices else value


def _comparable(value: Any) -> str:
    """The same for a cell that a program has only saved again."""
    if isinstance(value, int | float):
        return f"{value:.12g}"
    return " ".join(str(value or "").replace("_x005F_", "_").split())


def _cell_keys(document: Document, key: str, values: list[Any]) -> list[str]:
    if "*" not in key:
        is_months = schema().spec(key).kind == "array" and key not in NUMBER_LISTS
        keys = [f"{key}.{month}" for month in range(12)] if is_months else [key]
    else:
        keys = [key.replace("*", str(index)) for index in range(len(get(document, key.partition(".*")[0])))]
    if len(keys) != len(values):
        raise ReadError(_("cells have been added to it or taken from it"))
    return keys


def _understood(key: str, value: Any, was: Any, study: Study, numbers: NumberFormat) -> tuple[Any, str]:
    """The value, and how it was read if that was in doubt.

    What a program merely saved again is not a change: it may round the last digit, or tidy white space.
    """
    field, kind = declared(key, study)[2], schema().spec(key).kind
    if field.choices or kind in ("string", "array"):
        before = input_text(field, was, study, numbers)
        if str(value or "").split() in (before.split(), escaped(before).split()):
            return was, ""
    elif isinstance(value, int | float) and not isinstance(value, bool):
        return was if was is not None and math.isclose(value, was, rel_tol=1e-13) else value, ""
    elif field.scale == 100 and isinstance(value, str) and re.search(r"\d", value) and "%" not in tidy(value):
        # A spreadsheet takes 0.08 for 8%, and a person takes 8 for it.
        raise ReadError(
            _("“{}” is text, and may be a fraction or a percentage: type it with a % sign").format(value[:40])
        )
    return parse(field, key, "" if value is None else str(value), study, numbers, numbers.mark)
