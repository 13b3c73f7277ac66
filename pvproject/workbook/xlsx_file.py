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


class _Archive(zipfile.ZipFile):
    """Mends what openpyxl writes, on its way in."""

    def writestr(self, name: str, data: bytes) -> None:  # type: ignore[override]
        if name == "xl/styles.xml":
            data = re.sub("<font>(.*?)</font>", _in_order, data.decode()).encode()
        elif name.startswith("xl/charts/chart"):  # or Excel would put the name of a single series on top
            data = data.replace(b"<plotArea>", b'<autoTitleDeleted val="1"/><plotArea>')
        super().writestr(name, data)


class _Writer(ExcelWriter):
    def __init__(self, book: Book, archive: _Archive) -> None:
        super().__init__(book.workbook, archive)
        self.archive, self.grids = archive, {grid.title: grid for grid in book.grids}
        self.style_of = cache(partial(style_id, book.workbook.worksheets[0]))

    def write_worksheet(self, ws: Any) -> None:
        """openpyxl's own passes through a temporary file, and a download must work when the disk is full."""
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        writer: Any = WorksheetWriter(ws, io.BytesIO())
        writer.write()
        ws._rels, grid = writer._rels, self.grids[ws.title]
        xml = _filled(writer.out.getvalue().decode(), grid, _cells(grid, self.style_of))
        self.archive.writestr(ws.path[1:], xml.encode())
        self.manifest.append(ws)


def save(book: Book) -> bytes:
    _Writer(book, _Archive(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1)).save()
    return file.getvalue()


def _in_order(font: re.Match[str]) -> str:
    found = {tag[1]: tag[0] for tag in re.finditer(r"<(\w+)[^>]*/>", font[1])}
    return f"<font>{''.join(found.get(name, '') for name in _FONT_ORDER)}</font>"


def _filled(xml: str, grid: Grid, cells: Rows) -> str:
    before, after = re.split(r"<sheetData ?/>|<sheetData></sheetData>", xml)
    last = f"{get_column_letter(max(map(max, cells.values()), default=1))}{max(cells, default=1)}"
    before = re.sub('<dimension ref="[^"]*"', f'<dimension ref="A1:{last}"', before)
    if grid.widths:
        column = '<col min="{}" max="{}" width="{:.2f}" customWidth="1"/>'
        before += f"<cols>{''.join(column.format(at[0], at[-1], width) for at, width in grid.widths.items())}</cols>"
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
    def in_xml(formulas: list[str]) -> list[str]:
        """None names its own tab. They are escaped all at once, which is much quicker than one by one."""
        return escape("\0".join(formulas).replace(f"'{grid.title}'!", "")).split("\0")

    rows: Rows = defaultdict(dict)
    slots = [slot for along in grid.rows.values() for slot in along.values()]
    for slot, formula in zip(slots, in_xml([slot.formula for slot in slots]), strict=False):
        rows[slot.row][slot.column] = _cell(slot.coordinate, slot.value, formula, slot.look, style_of)
    for top, column, values, formulas, look in grid.strips:
        check_deadline()
        letter, style = get_column_letter(column), style_of(look, False)
        start, middle, end = f'<c r="{letter}', f'" s="{style}">', "<v>"
        if formulas[0]:
            middle, end = f"{middle}<f>", "</f><v>"
        for row, (value, formula) in enumerate(zip(values, in_xml(formulas), strict=True), top):
            if isinstance(value, float) and math.isfinite(value):  # nearly all, and they skip the tests in `_cell`
                rows[row][column] = f"{start}{row}{middle}{formula}{end}{value}</v></c>"
            else:
                rows[row][column] = _cell(f"{letter}{row}", value, formula, look, style_of)
    return rows


def _cell(coordinate: str, value: Any, formula: str, look: Look | None, style_of: StyleId) -> str:
    is_quoted, value = False, "" if value is None else value
    formula = formula and f"<f>{formula}</f>"
    if not formula and value == "":
        kind, content = "", ""
    elif not isinstance(value, str):
        # Excel will not open a file that has an infinity or a NaN for a number.
        kind, text = ("", repr(float(value)).removesuffix(".0")) if math.isfinite(value) else (' t="e"', "#NUM!")
        content = f"{formula}<v>{text}</v>"
    elif formula:
        kind, content = ' t="str"', f"{formula}<v>{escape(value)}</v>"
    else:
        text = escaped(value)
        kind, content = ' t="inlineStr"', f'<is><t xml:space="preserve">{escape(text)}</t></is>'
        is_quoted = text.startswith(_FORMULA_SIGNS)
    return f'<c r="{coordinate}" s="{style_of(look, is_quoted)}"{kind}>{content}</c>'
