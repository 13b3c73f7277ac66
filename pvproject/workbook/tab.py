"""Writing blocks of cells down one tab of the workbook."""

import math
import textwrap
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.pagebreak import Break

from engine.results import rounded_up
from engine.study import NOMINAL_RATES, schema
from pvproject.charts.model import Chart
from pvproject.number_format import HUGE, LARGEST_SHARE, TINY, NumberFormat, digits_for
from pvproject.phrases import labelled
from pvproject.sheets.declaring.cells import input_text, real_key, shown_rate
from pvproject.sheets.declaring.layout import Input, Output, Rows, Years
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import Cell, Line, Table, cell_of
from pvproject.sheets.declaring.texts import shown_text
from pvproject.workbook import pages
from pvproject.workbook.grid import Book, Slot
from pvproject.workbook.pages import LANDSCAPE, LINE_POINTS, Paper
from pvproject.workbook.pairing import OWN_TABLE_ROWS
from pvproject.workbook.styles import SHARE_MET, TEXT_POINTS, Look, number_format, size_of

FIRST_ROW = 4
_UNIT_COLUMN, _HINT_COLUMN = 4, 5  # a line's value takes the two columns before
_CHART_WIDTH, _CHART_POINTS = 45, 169  # at least
_GAP_POINTS, _YEAR_POINTS = 8, 12.5  # so that forty years fit on a page
_KEPT_ROWS = 3  # of a block, on each side of a page break
_LETTERS_A_DIGIT = 1.12
_TEXT_LINE_POINTS = 12.75  # as Excel sets our font


@dataclass
class Placed:
    """A cell of a sheet, and where it stands in the workbook."""

    cell: Cell
    target: Slot
    prefix: str = ""  # shown before a number
    span: int = 1  # columns


@dataclass
class ChartPlace:
    chart: Chart
    title: str
    heading: Slot
    area: CellRange
    has_own_table: bool  # to its left, with labels and headings but no figures yet


def shown_value(cell: Cell, state: State) -> Any:
    if isinstance(cell.field, Input) and isinstance(cell.value, list | str):
        return input_text(cell.field, cell.value, state.study, state.numbers)
    if isinstance(cell.field, Input):
        return str(cell.field.options(state.study).get(cell.value, cell.value)) if cell.field.choices else cell.value
    if isinstance(cell.value, str):
        return shown_text(cell.key, cell.value)
    if cell.value is None:
        return cell.note or _("none")
    return rounded_up(cell.value) if getattr(cell.field, "rounds_up", False) else cell.value


class Tab:
    def __init__(self, book: Book, title: str, state: State, widths: list[float], paper: Paper = LANDSCAPE) -> None:
        self.grid, self.state, self.widths, self.paper = book.add(title), state, widths, paper
        self.sheet, self.heights = self.grid.sheet, self.grid.heights
        self.placed: list[Placed] = []
        self.charts: list[ChartPlace] = []
        self.list_tests: list[str] = []  # formulas that are 1 once a row is inserted, deleted or typed under a list
        self.findings: list[CellRange] = []  # words that follow no input, each from its title down
        self.row = FIRST_ROW
        self.may_start_page: dict[int, int] = {}
        self.unprinted_from: int | None = None  # a row
        self._last_column = len(widths)  # of a block's text: less, while a chart stands beside it
        self.grid.widths = {range(column, column + 1): width for column, width in enumerate(widths, 1)}
        self.band(1, f"{title} · {shown_text('name', state.study.name)}".removesuffix(" · "), "title")
        self.heights[1], self.heights[3] = 24, _GAP_POINTS
        pages.set_up(self.sheet, paper)

    def paginate(self, repeated_rows: int = 1) -> dict[int, float]:
        """The row at which each page starts, and how full the page is."""
        end = (self.unprinted_from or self.row) - 1
        starts = {row: dislike for row, dislike in self.may_start_page.items() if FIRST_ROW < row < end}
        paper = replace(self.paper, height=self.paper.height - self._points(2, repeated_rows + 1))
        return pages.paginate(self.grid, paper, starts, end)

    def break_pages(self, repeated_rows: int = 1) -> None:
        """Once every row has its height. What is written after this does not print."""
        self.sheet.print_area = f"A1:{get_column_letter(len(self.widths))}{(self.unprinted_from or self.row) - 2}"
        fills = self.paginate(repeated_rows)
        self.sheet.page_setup.fitToHeight = int(sum(fills.values()) <= pages.MOST_ON_ONE_PAGE)
        for start in list(fills)[1:]:
            self.sheet.row_breaks.append(Break(id=start - 1))
        pages.spread_out(self.grid, max(fills.values()))

    def write(self, row: int, column: int, value: Any, style: str, shown_as: str = "General") -> Slot:
        target = self.grid.at(row, column)
        target.value, target.look = value, Look(style, shown_as)
        return target

    def text(self, column: int, text: str, style: str) -> None:
        """In the current row, which is made tall enough for it."""
        self.write(self.row, column, text, style)
        self.make_room(self.row, text, self.widths[column - 1])

    def heads(self, heads: list[str], first: int = 1) -> None:
        for column, head in enumerate(heads, first):
            self.text(column, head, "head")

    def band(self, row: int, text: str, style: str = "band") -> None:
        for column in range(1, len(self.widths) + 1):
            self.write(row, column, text if column == 1 else None, style)

    def across(self, row: int, column: int, text: str, style: str, lines: int = 1, last: int = 0) -> Slot:
        """Text from this column to the last, or to the one given, in a row tall enough for it."""
        last = last or self._last_column
        self.grid.merge(row, column, last)
        self.make_room(row, text + "\n" * (lines - 1), sum(self.widths[column - 1 : last]), size_of(style))
        return self.write(row, column, text, style)

    def make_room(self, row: int, text: str, width: float, points: float = TEXT_POINTS) -> None:
        scale = points / TEXT_POINTS
        letters = max(int((width - 1) * _LETTERS_A_DIGIT / scale), 1)
        lines = sum(len(textwrap.wrap(part, letters)) if len(part) > letters else 1 for part in text.split("\n"))
        self.heights[row] = min(
            max(self.heights.get(row, 0), LINE_POINTS, math.ceil(_TEXT_LINE_POINTS * scale * lines)), pages.TALLEST_ROW
        )

    def paragraphs(self, title: str, texts: list[str]) -> None:
        first = self._open(title)
        for text in texts:
            self.across(self.row, 1, text, "prose")
            self.row += 1
        self._close(first, pages.WITHIN_A_LIST)

    def as_exported(self, title: str, texts: list[str]) -> None:
        """Paragraphs that hold only while no input is changed."""
        top = self.row
        self.paragraphs(title, texts)
        self._note_findings(top)

    def _note_findings(self, top: int) -> None:
        self.findings.append(CellRange(None, 1, top, len(self.widths), self.row - 2))

    def two_cases(self, title: str, heads: tuple[str, str], lines: list[tuple[str, str, str]]) -> None:
        """Findings in two columns, after a label."""
        first = self._open(title)
        spans = (1, 1), (2, _UNIT_COLUMN), (_HINT_COLUMN, len(self.widths))
        for number, texts in enumerate([("", *heads), *lines]):
            for text, (start, end) in zip(texts, spans, strict=True):
                for column in range(start, end + 1):
                    self.write(self.row, column, text if column == start else None, "label" if number else "left head")
                self.grid.merge(self.row, start, end)
                self.make_room(self.row, text, sum(self.widths[start - 1 : end]))
            self.row += 1
        self._close(first, None)
        self._note_findings(first - 1)

    def _open(self, title: str) -> int:
        self.may_start_page[self.row] = pages.BETWEEN_BLOCKS
        self.band(self.row, title)
        self.row += 1
        return self.row

    def _close(self, first: int, dislike: int | None) -> None:
        if dislike:
            self.may_start_page |= dict.fromkeys(range(first + _KEPT_ROWS, self.row - _KEPT_ROWS + 1), dislike)
        self.gap()

    def gap(self) -> None:
        self.heights[self.row] = _GAP_POINTS
        self.row += 1

    def _columns_of(self, table: Table) -> int:
        if table.columns:
            return len(table.columns) + (0 if isinstance(table.block, Rows) else 1)
        # On an upright page, a chart takes the place of how each result is worked out, which then stands below.
        has_hows = self.paper.orientation == "landscape" and any(map(_how, table.cells()))
        if not has_hows and not any(map(_companions, table.cells())):
            return _UNIT_COLUMN
        # Where large figures have widened the columns, three are enough for a hint.
        is_tight = sum(self.widths[_HINT_COLUMN + 3 :]) < _CHART_WIDTH and not any(map(_companions, table.cells()))
        return _HINT_COLUMN + (2 if is_tight else 3)

    def leaves_room(self, table: Table) -> bool:
        """For a chart beside it."""
        is_short = len(table.lines) < 25 and not isinstance(table.block, Years)
        return is_short and sum(self.widths[self._columns_of(table) :]) >= _CHART_WIDTH

    def block(self, table: Table | None, figure: Table | None = None, *, explains_all: bool = False) -> None:
        """A table, a chart, or the two side by side. With `explains_all`, no definition gives way to the chart."""
        title = table.title if table else ""
        if table and isinstance(table.block, Years):
            title += f", {self.state.study.finance.currency}"
        first = self._open(title)
        if figure and figure.chart:
            self._last_column = self._columns_of(table) if table else self._own_columns(figure.chart)
        if table and table.columns:
            self._table(table)
        elif table:
            for line in table.lines:
                self._section_line(line)
        if figure and figure.chart:
            self._chart(figure.chart, figure.title, first, stands_alone=table is None)
            if explains_all and table and not table.columns and self._last_column < _HINT_COLUMN:
                self._definitions(table)
            self._close(first, None)
        else:
            self._close(first, pages.WITHIN_A_TABLE if table and table.columns else pages.WITHIN_A_LIST)
        self._last_column = len(self.widths)
        if table and isinstance(table.block, Rows):
            self._note_list(table, first)

    def _definitions(self, table: Table) -> None:
        for cell in filter(_how, table.cells()):
            self.across(self.row, 1, labelled(cell.field.label, _how(cell)), "hint", last=len(self.widths))
            self.row += 1

    def _note_list(self, table: Table, heads_row: int) -> None:
        totals = [line for line in table.lines if line.is_total]
        whole = self.grid.cells_down(range(heads_row, self.row + 1), 1)  # as far as the next title
        rows_below = range(heads_row + 1 + len(table.lines) - len(totals), self.row)
        below = self.grid.cells_down(rows_below, 1, len(table.columns))
        filled = sum(1 + sum(cell is not None for cell in line.cells) for line in totals)
        self.list_tests.append(f"1*(ROWS({whole})<>{self.row + 1 - heads_row})+1*(COUNTA({below})<>{filled})")

    def _own_columns(self, chart: Chart) -> int:
        """Of a table of the chart's own figures, or 0 if there can be none."""
        columns = 1 + len(chart.series)
        fits = 0 < len(chart.labels) <= OWN_TABLE_ROWS and sum(self.widths[columns:]) >= _CHART_WIDTH
        return columns if fits and not chart.starts else 0

    def _chart(self, chart: Chart, title: str, first: int, stands_alone: bool) -> None:
        has_own_table = stands_alone and self._last_column > 0
        if has_own_table:
            self.heads(["", *(f"{each.label}\n{chart.unit}".strip() for each in chart.series)])
            for label in chart.labels:
                self.row += 1
                self.text(1, label, "label")
            self.row += 1
        # Sideways bars need a line for each label, and two if one wraps, or labels are left out.
        bars_points = LINE_POINTS * (max(len(chart.labels), 8) + 7) if chart.is_sideways else 0
        least_points = max(_CHART_POINTS + 2 * LINE_POINTS * bool(chart.axis_title), bars_points)
        while self._points(first, self.row) < least_points:
            self.row += 1
        rows = range(first, self.row)
        last = max(row for row in rows if self._points(first, row) < 1.5 * least_points)
        area = CellRange(None, self._last_column + 1, first, len(self.widths), last)
        heading = self.grid.at(first - 1, 1 if stands_alone else area.min_col)
        self.charts.append(ChartPlace(chart, title, heading, area, has_own_table))

    def _points(self, first: int, end: int) -> float:
        return sum(self.heights.get(row, LINE_POINTS) for row in range(first, end))

    def _section_line(self, line: Line) -> None:
        cell = line.cells[0]
        assert cell
        self.text(1, line.label, "label")
        if isinstance(cell.value, str) and not cell.is_input:
            self.placed.append(Placed(cell, self.across(self.row, 2, shown_value(cell, self.state), "label")))
            self.row += 1
            return
        is_free_text = isinstance(cell.value, str) and not getattr(cell.field, "choices", None)
        is_long_text = is_free_text and len(cell.value) > 24
        self.place(cell, 2, span=min(self._last_column - 1, 7) if is_long_text else 2)
        if not is_long_text:
            self._after_value(cell)
        self.row += 1

    def _after_value(self, cell: Cell) -> None:
        unit, column = self.state.unit(cell.field).removeprefix("%"), _HINT_COLUMN
        self.write(self.row, _UNIT_COLUMN, unit, "unit")
        self.make_room(self.row, unit, self.widths[_UNIT_COLUMN - 1] - 2.5)  # it is indented, and has capitals
        for words, key in _companions(cell).items():
            self.place(cell_of(self.state, Output(key, words, cell.field.unit), key), column, f'"{words} "', span=2)
            column += 2
        if _how(cell) and column <= self._last_column:
            self.across(self.row, column, _how(cell), "hint")

    def _table(self, table: Table) -> None:
        first = 1 if isinstance(table.block, Rows) else 2
        heads = [f"{each.label}\n{self.state.unit(each)}".strip() for each in table.columns]
        self.heads([table.corner] * (first - 1) + heads)
        for column, each in enumerate([None] * (first - 1) + table.columns, 1):
            if column == 1 or getattr(each, "choices", None):
                self.grid.at(self.row, column).look = Look("left head", holds_words=column > 1)
        for line in table.lines:
            self.row += 1
            if first == 2 or line.is_total:
                self.text(1, line.label, "label")
            for column, cell in enumerate(line.cells, first):
                if cell:
                    self.place(cell, column)
            if isinstance(table.block, Years):
                self.heights[self.row] = _YEAR_POINTS
        self.row += 1

    def place(self, cell: Cell, column: int, prefix: str = "", span: int = 1) -> None:
        value = shown_value(cell, self.state)
        target = self.write(self.row, column, value, "input" if cell.is_input else "result")
        self.grid.merge(self.row, column, column + span - 1)
        self.placed.append(Placed(cell, target, prefix, span))
        if isinstance(value, str):
            self.make_room(self.row, value, sum(self.widths[column - 1 : column - 1 + span]) - 1)

    def finish(self, placed: Placed, style: str) -> None:
        """Give a cell its look, once it is known whether it calculates."""
        cell, target = placed.cell, placed.target
        if isinstance(cell.value, str) and not cell.is_input:
            return
        prefix = '"▼ "' if cell.tone == "bad" else placed.prefix
        shown_as = _format(cell, bool(prefix), self.state.numbers)
        if shown_as == "@" and target.formula:
            shown_as = "General"  # or Excel would show the formula itself, once the cell is entered
        if prefix and isinstance(cell.value, int | float):
            shown_as = f"{prefix}{shown_as};{prefix}-{shown_as}"  # or a minus sign would stand before the words
        look = Look(
            style,
            shown_as,
            holds_words=cell.is_input and isinstance(target.value, str),
            is_bold=getattr(cell.field, "strong", False),
        )
        for column in range(target.column, target.column + placed.span):
            self.grid.at(target.row, column).look = look


def _how(cell: Cell) -> str:
    """How a result is worked out. An input's hint is a prompt, which shows only while its cell is selected."""
    return str(getattr(cell.field, "how", ""))


def _companions(cell: Cell) -> dict[str, str]:
    """The keys of the results that stand beside an input, by the words before each."""
    keys = {}
    if follows := getattr(cell.field, "follows", ""):
        is_another_input = follows in schema().specs  # which, unlike a result, knows nothing of what is typed here
        keys[_("if empty") if is_another_input else _("in use")] = follows
    if suggested := getattr(cell.field, "suggested", ""):
        keys[_("suggested")] = suggested
    if cell.key in NOMINAL_RATES and cell.is_input and cell.value is not None:
        keys[_("real")] = real_key(cell.key)
    return keys


def _format(cell: Cell, is_prefixed: bool, numbers: NumberFormat) -> str:
    is_percent, value = cell.field.scale == 100, cell.value
    if isinstance(value, str | bool | list):
        return "@" if cell.is_input else "General"
    size = (value or 0) * cell.field.scale
    if abs(size) >= HUGE or cell.is_input and 0 < abs(size) < TINY:
        return "0.00E+00%" if is_percent else "0.00E+00"
    if cell.field.key.endswith("served_share"):
        return SHARE_MET.replace('"99.99%"', f'"{numbers.exact(99.99)}%"')
    if getattr(cell.field, "factor_of", "") and math.isclose(size, round(size, cell.digits or 0)):
        return "General"  # so that a count does not hide the decimals of a size that is typed later
    if not cell.is_input:
        shown_as = number_format(digits_for(size) if cell.digits is None else cell.digits, is_percent)
        # After a condition, a format with no part of its own for them shows negative figures without their sign.
        if not is_percent or is_prefixed:
            return shown_as
        return f'[>{LARGEST_SHARE}]"{numbers.percent(math.inf)}%";[<0]-{shown_as};{shown_as}'
    if cell.key in NOMINAL_RATES:
        size = shown_rate(value or 0) * cell.field.scale
    typed_digits = max(-int(Decimal(f"{size:.10g}").as_tuple().exponent), 0)
    # Whatever is typed here later must show in full, too.
    return number_format(max(typed_digits, is_percent), is_percent) if is_percent or abs(size) >= 10_000 else "General"
