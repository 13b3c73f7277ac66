"""A sheet as the page shows it: without the rows and results that this study has no use for.

The workbook keeps them, since a change made there can bring them to life.
"""

from collections.abc import Container, Iterable
from dataclasses import replace

from pvproject.charts.model import NOISE, Chart
from pvproject.projects.document import blank_row, get
from pvproject.sheets.declaring.layout import Field, Input, Months, Output, Rows, Sheet, Years
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import all_tables


def page_tables(sheet: Sheet, state: State) -> list[Table]:
    tables = all_tables(sheet, state)
    idle = set(sheet.idle_results(state)) if sheet.idle_results else set()
    for table in tables:
        if isinstance(table.block, Years) and table.block.last_year:
            del table.lines[table.block.last_year(state.study) + 1 :]
        if isinstance(table.block, Rows):
            _blank_cells(table, table.block, state)
        if isinstance(table.block, Rows) and table.block.row_when:
            _drop_rows(table, table.block, state)
        elif idle:
            _drop_columns(table, idle)
            table.lines = [line for line in table.lines if not any(cell and cell.key in idle for cell in line.cells)]
        _drop_zeros(table)
    return tables


def _drop_zeros(table: Table) -> None:
    """Results of nothing, unless they are all that the block has to say. Months and years lose columns, not lines."""
    if table.chart:
        if isinstance(table.chart, Chart) and table.chart.is_sideways and not table.chart.starts:
            table.chart = _without_empty_bars(table.chart)
    elif isinstance(table.block, Months | Years):
        columns = zip(table.columns, *(line.cells for line in table.lines), strict=True)
        if len(zeros := {column.key for column, *cells in columns if _are_zeros(cells)}) < len(table.columns):
            _drop_columns(table, zeros)
    else:
        table.lines = [line for line in table.lines if line.is_total or not _are_zeros(line.cells)] or table.lines


def _are_zeros(cells: Iterable[Cell | None]) -> bool:
    return all(_is_zero(cell) for cell in cells if cell)


def _is_zero(cell: Cell) -> bool:
    """A main result of nothing is a finding."""
    is_minor = isinstance(cell.field, Output) and not cell.field.strong
    return is_minor and isinstance(cell.value, int | float) and abs(cell.value) < NOISE


def _without_empty_bars(chart: Chart) -> Chart:
    series, *others = chart.series
    kept = [at for at, value in enumerate(series.values) if value]
    if others or series.colours or series.texts or not kept:
        return chart
    bars = replace(series, values=[series.values[at] for at in kept])
    return replace(chart, labels=[chart.labels[at] for at in kept], series=[bars])


def _blank_cells(table: Table, block: Rows, state: State) -> None:
    for line in table.lines:
        if block.cell_when and line.address:
            row = get(state.document, line.address)
            line.cells = [
                cell if cell and block.cell_when(row, cell.key.rpartition(".")[2]) else None for cell in line.cells
            ]


def _drop_columns(table: Table, idle: Container[str]) -> None:
    kept = [place for place, column in enumerate(table.columns) if column.key not in idle]
    if len(kept) < len(table.columns):
        table.columns = [table.columns[place] for place in kept]
        for line in table.lines:
            line.cells = [line.cells[place] for place in kept]


def _drop_rows(table: Table, block: Rows, state: State) -> None:
    def is_idle(line: Line) -> bool:
        has_draft = any(cell and cell.address in state.drafts for cell in line.cells)
        return not (line.is_total or has_draft or block.shows(state.study, get(state.document, line.address)))

    table.lines = [line for line in table.lines if not is_idle(line)]
    table.columns = [_narrowed(column, block, state) for column in table.columns]
    for line in table.lines:
        for cell, column in zip(line.cells, table.columns, strict=True):
            if cell and cell.is_input:
                cell.field = column


def _narrowed(column: Field, block: Rows, state: State) -> Field:
    """Without the choices that would make their row vanish."""
    if not isinstance(column, Input) or not column.choices:
        return column
    blank, name = blank_row(block.key), column.name
    options = column.options(state.study).items()
    offered = {value: label for value, label in options if block.shows(state.study, blank | {name: value})}
    return replace(column, choices=offered)
