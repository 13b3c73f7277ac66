"""The Excel workbook of a study."""

import io

from openpyxl import Workbook

from engine import Study
from pvproject.reports.styles import add_styles
from pvproject.reports.tab import Tab
from pvproject.sheets.grid import grids
from pvproject.sheets.registry import sheets
from pvproject.sheets.state import State


def workbook_bytes(study: Study) -> bytes:
    state, book = State.of(study), Workbook()
    book.remove(book.worksheets[0])
    add_styles(book)
    for sheet in sheets().values():
        state.include(sheet)
        blocks = [grid for grid in grids(sheet, state) if grid.lines]
        tab = Tab(book, str(sheet.title), state, [34, 22] + [14] * max(6, *(len(grid.columns) - 1 for grid in blocks)))
        for grid in blocks:
            tab.block(grid)
        for placed in tab.placed:
            tab.finish(placed, "input" if placed.cell.is_input else "result")
    book.save(file := io.BytesIO())
    return file.getvalue()
