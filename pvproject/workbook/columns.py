"""A tab's columns: wide enough for its figures, and together no wider than the paper."""

import math
from collections.abc import Iterable
from dataclasses import replace

from pvproject.number_format import HUGE
from pvproject.sheets.declaring.layout import Rows
from pvproject.sheets.declaring.tables import Cell, Table
from pvproject.workbook.pages import Paper

LABEL_WIDTH = 31
_USUAL_COUNT, _FEWEST = 12, 6  # of columns after the labels
_NARROWEST, _WORDS, _WORDS_ON_ONE_LINE = 8.5, 13, 19


def figure_width(size: float) -> float:
    """With its sign and separators, and room to grow tenfold before it shows as ####."""
    digits = len(f"{abs(size):.0f}") + 1 if abs(size) < HUGE else 8
    return digits + 0.5 * ((digits - 1) // 3) + 1.2


def _cell_width(cell: Cell) -> float:
    if getattr(cell.field, "choices", None) or (cell.is_input and isinstance(cell.value, str)):
        return _WORDS
    mark = 1.5 * (cell.tone == "bad")
    return figure_width(cell.value * cell.field.scale) + mark if isinstance(cell.value, int | float) else 0


def _needs(table: Table) -> list[float]:
    """Of each column after the first. A list has its first field there, and any other table its labels."""
    needs = []
    for index, field in enumerate(table.columns):
        cells = (cell for line in table.lines for cell in line.cells[index : index + 1] if cell)
        longest_word = max(map(len, str(field.label).split()), default=0)
        needs.append(max(_NARROWEST, min(0.85 * longest_word + 1, _WORDS), *map(_cell_width, cells)))
    return needs[1:] if isinstance(table.block, Rows) else needs


def _spans(table: Table, count: int) -> list[slice]:
    """A list stays whole, so that it can be sorted."""
    if isinstance(table.block, Rows) or len(table.columns) <= count:
        return [slice(None)]
    size = math.ceil(len(table.columns) / math.ceil(len(table.columns) / count))
    return [slice(start, start + size) for start in range(0, len(table.columns), size)]


def parts(table: Table, count: int) -> list[Table]:
    """A table with more than this many columns continues below itself."""
    spans = _spans(table, count)
    if len(spans) == 1:
        return [table]
    return [
        replace(
            table,
            columns=table.columns[span],
            lines=[replace(line, cells=line.cells[span]) for line in table.lines],
            own_title=f"{table.title} ({number}/{len(spans)})",
        )
        for number, span in enumerate(spans, 1)
    ]


def widths_for(tables: Iterable[Table], papers: Iterable[Paper]) -> dict[Paper, list[float]]:
    needs = [(table, _needs(table)) for table in tables if table.columns]
    return {paper: _widths(needs, paper.width) for paper in papers}


def _widths(needs: list[tuple[Table, list[float]]], paper_width: float) -> list[float]:
    fewest = max([_FEWEST, *(len(each) for table, each in needs if isinstance(table.block, Rows))])
    most = max([_USUAL_COUNT, *(len(each) for _table, each in needs)])
    # Any other wide table needs the room for its chart.
    has_only_lists = all(isinstance(table.block, Rows) or len(each) < _FEWEST for table, each in needs)
    for count in range(most, fewest - 1, -1):
        widths = [_NARROWEST] * count
        for table, each in needs:
            for span in _spans(table, count):
                for index, need in enumerate(each[span]):
                    widths[index] = max(widths[index], need)
        spare = paper_width - LABEL_WIDTH - sum(widths)
        if spare >= 0:
            return [LABEL_WIDTH, *_widened(widths, spare, _WORDS_ON_ONE_LINE if has_only_lists else _WORDS)]
    return [max(LABEL_WIDTH + spare, _WORDS), *widths]


def _widened(widths: list[float], spare: float, words_width: float) -> list[float]:
    """Columns of words take what is spare first, and all share the rest."""
    wordy = widths.count(_WORDS)
    more = min(spare / max(wordy, 1), words_width - _WORDS)
    return [width + more * (width == _WORDS) + (spare - more * wordy) / len(widths) for width in widths]
