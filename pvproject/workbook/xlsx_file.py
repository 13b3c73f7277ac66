"""A book as a file. The cells are written here, with a value beside each formula, and openpyxl writes all the rest."""

import io
import math
import re
import zipfile
from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial
from typing import Any
from xml.sax.saxutils import escape

from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from engine.deadline import check_deadline
from pvproject.workbook.grid import Book, Grid, escaped
from pvproject.workbook.styles import Look, style_id

Rows = dict[int, dict[int, str]]  # each cell's XML, by row and column
StyleId = Callable[[Look | None, bool], int]
_FORMULA_SIGNS = ("=", "+", "-", "@", "#")  # text that starts so is quoted, to stay text after the cell is edited
# Excel's schema wants a font's properties in this order, and openpyxl has another.
_FONT_ORDER = ("b", "i", "strike", "condense", "extend", "outline", "shadow", "u", "vertAlign", "sz", "color", "name",
               "family", "charset", "scheme")  # fmt: skip


class _InMemoryWriter(ExcelWriter):
    """openpyxl passes each sheet through a temporary file, and a download must work when the disk is full."""

    _archive: zipfile.ZipFile

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        writer: Any = WorksheetWriter(ws, io.BytesIO())
        writer.write()
        ws._rels = writer._rels
        self._archive.writestr(ws.path[1:], writer.out.getvalue())
        self.manifest.append(ws)


def save(book: Book) -> bytes:
    style_of = cache(partial(style_id, book.workbook.worksheets[0]))
    cells = [_cells(grid, style_of) for grid in book.grids]  # first, since this adds to the workbook's styles
    _InMemoryWriter(book.workbook, zipfile.ZipFile(plain := io.BytesIO(), "w")).save()
    by_path = {grid.sheet.path.lstrip("/"): (grid, rows) for grid, rows in zip(book.grids, cells, strict=True)}
    with (
        zipfile.ZipFile(plain) as source,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as result,
    ):
        for name in source.namelist():
            data: bytes | str = source.read(name)
            if name in by_path:
                data = _filled(source.read(name).decode(), *by_path[name])
            elif name == "xl/styles.xml":
                data = re.sub("<font>(.*?)</font>", _in_order, source.read(name).decode())
            elif name.startswith("xl/charts/chart"):
                # Or Excel would put the name of a single series on top.
                data = source.read(name).replace(b"<plotArea>", b'<autoTitleDeleted val="1"/><plotArea>')
            result.writestr(name, data)
    return file.getvalue()


def _in_order(font: re.Match[str]) -> str:
    found = {tag[1]: tag[0] for tag in re.finditer(r"<(\w+)[^>]*/>", font[1])}
    return f"<font>{''.join(found.get(name, '') for name in _FONT_ORDER)}</font>"


def _filled(xml: str, grid: Grid, cells: Rows) -> str:
    before, after = re.split(r"<sheetData ?/>|<sheetData></sheetData>", xml)
    last = f"{get_column_letter(max(map(max, cells.values()), default=1))}{max(cells, default=1)}"
    before = re.sub('<dimension ref="[^"]*"', f'<dimension ref="A1:{last}"', before)
    merges = "".join(f'<mergeCell ref="{each}"/>' for each in grid.merged)
    if merges:
        after = f'<mergeCells count="{len(grid.merged)}">{merges}</mergeCells>{after}'
    rows = []
    for row in sorted(cells.keys() | grid.heights.keys()):
        height = f' ht="{grid.heights[row]}" customHeight="1"' if row in grid.heights else ""
        along = cells.get(row, {})
        rows.append(f'<row r="{row}"{height}>{"".join([along[column] for column in sorted(along)])}</row>')
    return f"{before}<sheetData>{''.join(rows)}</sheetData>{after}"


def _cells(grid: Grid, style_of: StyleId) -> Rows:
    rows: Rows = defaultdict(dict)
    for row, slots in grid.rows.items():
        for column, slot in slots.items():
            rows[row][column] = _cell(slot.coordinate, slot.value, slot.formula, slot.look, style_of)
    for top, column, values, formulas, look in grid.strips:
        check_deadline()
        letter, style = get_column_letter(column), style_of(look, False)
        for row, (value, formula) in enumerate(zip(values, formulas, strict=True), top):
            if isinstance(value, float) and math.isfinite(value):  # nearly all, and they skip the tests in `_cell`
                written = f"<f>{escape(formula)}</f>" if formula else ""
                rows[row][column] = f'<c r="{letter}{row}" s="{style}">{written}<v>{value}</v></c>'
            else:
                rows[row][column] = _cell(f"{letter}{row}", value, formula, look, style_of)
    return rows


def _cell(coordinate: str, value: Any, formula: str, look: Look | None, style_of: StyleId) -> str:
    is_quoted = False
    if formula:
        kind, text = _typed(value)
        content = f"<f>{escape(formula)}</f><v>{text}</v>"
    elif value is None or value == "":
        kind, content = "", ""
    elif isinstance(value, str):
        text = escaped(value)
        kind, content = ' t="inlineStr"', f'<is><t xml:space="preserve">{escape(text)}</t></is>'
        is_quoted = text.startswith(_FORMULA_SIGNS)
    else:
        kind, text = _typed(value)
        content = f"<v>{text}</v>"
    return f'<c r="{coordinate}" s="{style_of(look, is_quoted)}"{kind}>{content}</c>'


def _typed(value: Any) -> tuple[str, str]:
    """A cell's type and text. Excel will not open a file that has an infinity or a NaN for a number."""
    if isinstance(value, str):
        return ' t="str"', escape(value)
    if not math.isfinite(value):
        return ' t="e"', "#NUM!"
    return "", repr(float(value)).removesuffix(".0")
