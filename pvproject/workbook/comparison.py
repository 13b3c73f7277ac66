"""A comparison as tabs of values: in a study's workbook, or on their own."""

from django.utils.translation import gettext as _
from openpyxl.worksheet.cell_range import CellRange

from pvproject.charts.model import Chart
from pvproject.number_format import digits_for
from pvproject.report.analysis.comparison import Comparison
from pvproject.workbook.charts import draw_chart
from pvproject.workbook.grid import Book
from pvproject.workbook.pages import PORTRAIT
from pvproject.workbook.styles import Look, number_format
from pvproject.workbook.tab import FIRST_ROW, Tab, shown_value
from pvproject.workbook.xlsx_file import save

_CHART_ROWS = 16


def comparison_workbook(comparison: Comparison) -> bytes:
    book = Book()
    add_comparison_tabs(book, comparison)
    return save(book)


def add_comparison_tabs(book: Book, comparison: Comparison) -> None:
    first, count = comparison.states[0], len(comparison.states)
    tab = Tab(book, _("Comparison"), first, [44, *[max(70 / count, 14)] * count, 56])
    notices = [*comparison.warnings, _("These figures are as exported: they follow no cell.")]
    tab.across(2, 1, " ".join(notices), "notice", lines=len(notices) // 2 + 1)
    _results(tab, comparison)
    table = Tab(book, _("Cash flows compared"), first, [14, *[100 / count] * count], PORTRAIT)
    charts = comparison.charts
    height = max((tab.row - FIRST_ROW) // max(len(charts), 1), _CHART_ROWS)
    for place, chart in enumerate(charts):
        _cash_flows(tab, table, chart, FIRST_ROW + place * height, height)
    if comparison.shows_inputs:
        _inputs(tab, comparison)


def _inputs(tab: Tab, comparison: Comparison) -> None:
    tab.gap()
    _heading(tab, _("Inputs that differ"), comparison.headings)
    for row in comparison.inputs:
        for column, text in enumerate(row, 1):
            tab.text(column, text, "label" if column == 1 else "result")
        tab.row += 1


def _results(tab: Tab, comparison: Comparison) -> None:
    _heading(tab, _("Results"), comparison.headings)
    for label, cells in comparison.result_cells():
        tab.write(tab.row, 1, label, "label")
        for column, cell in enumerate(cells, 2):
            target = tab.write(tab.row, column, shown_value(cell, tab.state) if cell else "–", "result")
            if cell and cell.value is not None:
                digits = digits_for(cell.value) if cell.digits is None else cell.digits
                target.look = Look("result", number_format(digits, cell.field.scale > 1))
        tab.row += 1


def _cash_flows(tab: Tab, table: Tab, chart: Chart, first_row: int, height: int) -> None:
    """As a table on their own tab, and as a chart beside the results."""
    title, top = f"{_('Cumulative cash flow')}, {chart.unit}", table.row + 2
    _heading(table, title, [series.label for series in chart.series])
    table.write(top - 1, 1, chart.axis_title, "label")
    rows = range(top, top + len(chart.labels))
    for row, label in zip(rows, chart.labels, strict=True):
        table.write(row, 1, label, "label")
    for column, series in enumerate(chart.series, 2):
        for row, value in enumerate(series.values, top):
            table.write(row, column, value, "result", number_format(0, is_percent=False))
    ranges = [table.grid.cells_down(rows, 1)]
    ranges += [table.grid.cells_down(rows[: len(each.values)], at) for at, each in enumerate(chart.series, 2)]
    last = len(tab.widths)
    tab.write(first_row, last, f"  {title}", "band")
    tab.row = max(tab.row, first_row + height)
    table.row = rows.stop + 1
    draw_chart(tab, chart, CellRange(None, last, first_row + 1, last, first_row + height - 1), ranges)


def _heading(tab: Tab, title: str, names: list[str]) -> None:
    tab.band(tab.row, title)
    tab.row += 1
    tab.heads(names, 2)
    tab.row += 1
