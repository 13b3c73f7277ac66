"""A chart as the spreadsheet's own, drawn from cells. It also stores their values, for previews and Protected View."""

import math
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from openpyxl.chart import BarChart, LineChart
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, StrData, StrRef
from openpyxl.chart.series import Series as XlSeries
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Font, Paragraph, ParagraphProperties
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.xml.functions import Element, SubElement

from engine.book import step_name
from engine.study import clean_text
from pvproject.charts.model import COLOURS, Chart, Series
from pvproject.number_format import digits_for
from pvproject.workbook.formulas.book import FormulaBook
from pvproject.workbook.formulas.expr import Expr, N, lift, stack
from pvproject.workbook.styles import FONT, TEXT_POINTS, number_format
from pvproject.workbook.tab import ChartPlace, Tab

_MARGIN_EMU = 60_000  # between a table and its chart
_LETTERING = ParagraphProperties(defRPr=CharacterProperties(sz=100 * TEXT_POINTS, b=False, latin=Font(typeface=FONT)))


def add_chart(book: FormulaBook, tab: Tab, place: ChartPlace) -> None:
    chart, area = place.chart, place.area
    is_live = all(series.key for series in chart.series)
    title = place.title if is_live else _("{title} (as exported)").format(title=place.title)
    place.heading.value = title if place.heading.column == 1 else f"  {title}"
    if not chart.labels:
        tab.write(area.min_row, area.min_col, _("Nothing to draw"), "plain")
        return
    if chart.starts:
        chart = waterfall(chart)
    figures = [_figures(book, series) for series in chart.series]
    series = [replace(each, values=live.value.tolist()) for each, live in zip(chart.series, figures, strict=True)]
    if place.has_own_table:
        rows = range(area.min_row + 1, area.min_row + 1 + len(chart.labels))
        for column, (each, live) in enumerate(zip(series, figures, strict=True), 2):
            shown_as = number_format(digits_for(max(map(abs, each.values))), is_percent=False)
            for row, text, value in zip(rows, live.texts, each.values, strict=True):
                target = tab.write(row, column, value, "result" if each.key else "app result", shown_as)
                target.formula = text if each.key else ""
        ranges = [tab.grid.cells_down(rows, column) for column in range(1, len(series) + 2)]
    else:
        columns = [book.constant("Chart: {title}", list(chart.labels), title=place.title)]
        for each, live in zip(series, figures, strict=True):
            write, amount = (book.step, live) if each.key else (book.constant, live.value)
            columns.append(write(step_name("Chart: {label}"), amount, label=each.label))
        ranges = [column.whole.texts[0] for column in columns]
    draw_chart(tab, replace(chart, series=series), area, ranges)


def _figures(book: FormulaBook, series: Series) -> Expr:
    """Formulas where the series names its results, and plain numbers where it does not."""
    if isinstance(series.key, str) and series.key:
        return N(book.input(series.key)[: len(series.values)])
    return stack(*(N(book.input(key)) for key in series.key)) if series.key else lift(series.values)


def draw_chart(tab: Tab, chart: Chart, area: CellRange, ranges: list[str]) -> None:
    """From the range of its labels, and then that of each series."""
    whole = spreadsheet_chart(chart, ranges[0], ranges[1:], sum(tab.widths[area.min_col - 1 :]))
    corner = AnchorMarker(area.min_col - 1, _MARGIN_EMU, area.min_row - 1, _MARGIN_EMU // 2)
    whole.anchor = TwoCellAnchor(_from=corner, to=AnchorMarker(area.max_col, 0, area.max_row, 0))
    tab.sheet.add_chart(whole)


def spreadsheet_chart(chart: Chart, labels: str, columns: list[str], width: float) -> Any:
    """From the ranges of its labels and of each series. Its width is in digits."""
    categories = AxDataSource(strRef=StrRef(labels, strCache=_Points([clean_text(str(each)) for each in chart.labels])))
    drawn = [_series(series, categories, cells) for series, cells in zip(chart.series, columns, strict=True)]
    whole = _combined(chart, drawn)
    _dress(whole, chart, width)
    return whole


def waterfall(chart: Chart) -> Chart:
    """Bars stacked on unseen ones."""
    steps = zip(chart.starts or (), *(each.values for each in chart.series), strict=True)
    feet = Series(" ", [start + min(0, *changes) for start, *changes in steps], "")
    bars = (Series(each.label, [abs(value) for value in each.values], each.colour) for each in chart.series)
    return replace(chart, series=[feet, *bars])


class _Points(NumData, StrData):
    """The values that a chart stores. openpyxl's own take an object for each, which is most of a chart's time."""

    def __init__(self, texts: list[str]) -> None:
        self.texts = texts

    def to_tree(self, tagname: Any = None, idx: Any = None, namespace: Any = None) -> Any:
        tree = Element(tagname)
        SubElement(tree, "ptCount", val=str(len(self.texts)))
        for index, text in enumerate(self.texts):
            if text:  # an empty one is a gap
                value: Any = SubElement(SubElement(tree, "pt", idx=str(index)), "v")
                value.text = text
        return tree


def _series(series: Series, categories: AxDataSource, cells: str) -> XlSeries:
    values = NumDataSource(NumRef(cells, _Points([repr(float(value)) for value in series.values])))
    drawn = XlSeries(tx=SeriesLabel(v=clean_text(str(series.label))), cat=categories, val=values)
    if series.is_line:
        drawn.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=COLOURS[series.colour], w=22_000))
        drawn.smooth, drawn.marker.symbol = False, "none"  # type: ignore[union-attr]
    else:
        colour = COLOURS.get(series.colour)
        drawn.graphicalProperties = GraphicalProperties(solidFill=colour, noFill=None if colour else True)
        drawn.invertIfNegative = False
    return drawn


def _combined(chart: Chart, drawn: list[XlSeries]) -> Any:
    bars, lines = BarChart(), LineChart()
    is_clustered = chart.side_by_side or bool(chart.pivot)
    bars.grouping = "clustered" if is_clustered else "stacked"
    bars.gapWidth, bars.overlap = (60, 0) if chart.side_by_side else (40, 100)
    for series, each in zip(chart.series, drawn, strict=True):
        (lines if series.is_line else bars).series.append(each)
    if chart.is_sideways:
        bars.type, bars.x_axis.scaling.orientation, bars.y_axis.crosses = "bar", "maxMin", "max"
    if not chart.pivot and min(min(series.values) for series in chart.series) > -1e-6:
        bars.y_axis.scaling.min = 0
    if not bars.series:
        return lines
    if lines.series:
        bars += lines
    return bars


def _dress(whole: Any, chart: Chart, width: float) -> None:
    whole.roundedCorners = False
    whole.graphical_properties = GraphicalProperties(solidFill="FFFFFF", ln=LineProperties(noFill=True))
    unit = _("Change in {result}").format(result=chart.unit) if chart.pivot else chart.unit
    for axis, words in ((whole.x_axis, chart.axis_title), (whole.y_axis, unit)):
        axis.delete, axis.title = False, clean_text(str(words)) or None
        axis.txPr = RichText(p=[Paragraph(pPr=_LETTERING)])
        if words:
            axis.title.overlay, axis.title.tx.rich.p[0].pPr = False, _LETTERING
    whole.x_axis.tickLblPos, whole.x_axis.tickLblSkip = "low", 1
    if len(chart.labels) > 12 and not chart.is_sideways:
        whole.x_axis.tickLblSkip = math.ceil(sum(len(label) + 3 for label in chart.labels) / (width - 12))
        if whole.x_axis.tickLblSkip > 1:  # LibreOffice takes no notice of that, and level labels run together
            whole.x_axis.txPr.bodyPr.rot = -45 * 60_000
    largest = max(abs(value) for series in chart.series for value in series.values)
    whole.y_axis.number_format = "#,##0" if largest >= 100 else "General"
    whole.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E3E7EC"))
    if len(chart.series) == 1 or chart.starts:
        whole.legend = None
        return
    whole.legend.position, whole.legend.overlay = "b", False
    whole.legend.txPr = RichText(p=[Paragraph(pPr=_LETTERING)])
