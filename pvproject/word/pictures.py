"""What a chapter or a worksheet shows, as Word's charts and tables."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from django.utils.translation import gettext as _
from docx.document import Document

from pvproject.charts.model import Chart, Interval, Series
from pvproject.charts.timetable import Timetable, clock, runs_of
from pvproject.languages.units import shown_unit
from pvproject.number_format import significant
from pvproject.report.analysis.flows import Flow
from pvproject.report.analysis.rounding import Rounding
from pvproject.report.drawing.pictures import Picture, Table, scale_of, without_unseen
from pvproject.report.pages.cards import bar_chart
from pvproject.report.pages.chapters import ShownTable
from pvproject.sheets.declaring import lines
from pvproject.sheets.declaring.layout import Rows
from pvproject.sheets.rendering.block_html import BlockHtml
from pvproject.sheets.rendering.cell_html import TableWriter, kind_of
from pvproject.word.charts import add_chart
from pvproject.word.tables import Cell, add_table

MANY_COLUMNS = 7  # from which a chapter's table is set small
# The price map's, as in `static/price_map.css`.
FILLS = {
    "wins-pv": "FFF3CF", "wins-tank": "FFF3CF", "wins-battery": "DCF2E1", "wins-hybrid": "DDEAFB",
    "wins-genset": "FBE3D2", "wins-nothing": "E6E8EC", "wins-genset_alone": "E6E8EC", "wins-short": "FBDCDC",
}  # fmt: skip


def add_picture(document: Document, picture: Picture, title: str, say: Rounding) -> None:
    match picture:
        case Chart():
            if picture.title and picture.labels:
                document.add_heading(picture.title, 3)
            add_chart(document, picture if picture.is_sideways else _scaled(without_unseen(picture), say), title)
        case Interval():
            document.add_heading(picture.title, 3)
            add_chart(document, _interval(picture, say), picture.title)
        case Table(tones=[_, *_]):  # a price map, whose cells are all alike
            rows = [_figures(row, tones) for row, tones in zip(picture.rows, picture.tones, strict=True)]
            add_table(document, rows, _figures(picture.heads), True, (2, *[3] * (len(picture.heads) - 1)))
        case Table():
            rows = [_figures(row) for row in picture.rows]
            add_table(document, rows, _figures(picture.heads), is_small=len(picture.heads) >= MANY_COLUMNS)
        case _:
            add_chart(document, _scaled(_flows(picture), say), title)
            boxes = dict.fromkeys([*(each.source for each in picture), *(each.use for each in picture)])
            add_table(document, [_figures([box.title, box.note]) for box in boxes])


def _figures(texts: Sequence[str], tones: Sequence[str] = ()) -> list[Cell]:
    """A label, and the figures after it."""
    cells = enumerate(zip_longest(texts, tones))
    return [Cell(str(text), is_number=place > 0, fill=FILLS.get(tone, "")) for place, (text, tone) in cells]


def _scaled(chart: Chart, say: Rounding) -> Chart:
    scale, unit = scale_of(say, max(map(abs, chart.extent())), chart.unit)
    series = [replace(each, values=[value / scale for value in each.values]) for each in chart.series]
    return replace(chart, unit=unit, series=series, starts=chart.starts and [each / scale for each in chart.starts])


def _interval(interval: Interval, say: Rounding) -> Chart:
    rows = [(_("Low"), interval.low), (_("Middle"), interval.middle), (_("High"), interval.high)]
    colours = [("red" if value < 0 else "green") if interval.is_loss_below_zero else "blue" for _label, value in rows]
    shown = say.money if interval.is_loss_below_zero else say.price
    return bar_chart([(label, value, shown(significant(value, 3))) for label, value in rows], colours=colours)


def _flows(flows: Sequence[Flow]) -> Chart:
    """A bar for each use, made up of its sources. Word has no diagram of bands."""
    uses = list(dict.fromkeys(each.use for each in flows))
    series = [
        Series(box.title, [sum(f.kwh for f in flows if (f.source, f.use) == (box, use)) for use in uses], box.colour)
        for box in dict.fromkeys(each.source for each in flows)
    ]
    return without_unseen(Chart("kWh", [use.title for use in uses], series, pivot=0))


def add_result_table(document: Document, shown: ShownTable) -> None:
    table, rows = shown
    heads = [Cell(f"{each.label}\n{shown_unit(each.unit)}".strip(), not each.is_text) for each in table.columns]
    cells = [
        [Cell(text, not column.is_text, row.is_total, column.key in row.marked) for column, text in texts]
        for row, texts in rows
    ]
    add_table(document, cells, heads, is_small=True)


def add_block(document: Document, block: BlockHtml, say: Rounding) -> None:
    """Of a worksheet."""
    table, state = block.table, block.state
    writer = TableWriter(table, state, live=False)

    def cell(of: lines.Cell | None, is_total: bool) -> Cell:
        if of is None:
            return Cell("")
        is_number = kind_of(of.field) == "number" or not table.columns
        return Cell(writer.printed(of), is_number, is_total or getattr(of.field, "strong", False), of.tone == "bad")

    if isinstance(table.chart, Timetable):
        _add_timetable(document, table.chart)
    elif table.chart:
        add_chart(document, _scaled(table.chart, say), table.title)
    elif table.columns:
        heads = [Cell(f"{each.label}\n{state.unit(each)}".strip(), kind_of(each) == "number") for each in table.columns]
        rows = [[cell(each, line.is_total) for each in line.cells] for line in table.lines]
        is_list = isinstance(table.block, Rows)  # whose first cells are its labels
        for row, line in zip(rows, table.lines, strict=True):
            if not is_list:
                row.insert(0, Cell(line.label, is_bold=line.is_total))
            elif line.is_total:
                row[:1] = [Cell(line.label, is_bold=True)]
        add_table(document, rows, heads if is_list else [Cell(str(table.corner)), *heads], is_small=True)
    else:
        rows = [
            [Cell(line.label), cell(each, False), Cell(_after_value(each, state.unit(each.field, each.value)))]
            for line in table.lines
            for each in filter(None, line.cells)
        ]
        add_table(document, rows, is_small=True, shares=(4, 4, 2))


def _after_value(cell: lines.Cell, unit: str) -> str:
    if cell.value is None and not cell.is_input or isinstance(cell.value, str):
        return ""
    return "\n".join(filter(None, [unit, cell.note]))


def _add_timetable(document: Document, table: Timetable) -> None:
    """Each strip in words, a line for each stretch of its day."""
    rows = []
    for strip in table.strips:
        stretches = [(start, end, table.shades[shade].label) for shade, start, end in runs_of(strip.shades)]
        stretches += [(start, end, table.mark_label) for is_on, start, end in runs_of(strip.is_marked) if is_on]
        day = "\n".join(f"{clock(start)}–{clock(end)} {label}" for start, end, label in stretches)
        rows.append([Cell(strip.heading), Cell(strip.label), Cell(day)])
    add_table(document, rows, is_small=True)
