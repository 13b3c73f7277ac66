"""A chart as Word's own, which is the spreadsheet's, with a small workbook of its figures inside it."""

import io
from dataclasses import replace
from math import nan
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from django.utils.translation import gettext as _
from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Mm
from openpyxl import Workbook
from openpyxl.chart import ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumData, NumRef, NumVal
from openpyxl.chart.marker import DataPoint
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.utils import get_column_letter
from openpyxl.xml.functions import tostring

from engine.study import clean_text
from pvproject.charts.model import COLOURS, Chart, Curve, Series
from pvproject.word.styles import TEXT_WIDTH, element
from pvproject.word.tables import add_frame
from pvproject.workbook.charts import spreadsheet_chart, waterfall
from pvproject.workbook.styles import FONT

UPRIGHT_MM, BAR_MM, AXIS_MM, LEGEND_MM = 48, 6, 16, 7
WIDTH_DIGITS = 95
POINTS = 8.5
_LETTERS = f'sz="{POINTS * 100:.0f}" b="0"><a:latin typeface="{FONT}"/>'


def add_chart(document: Document, chart: Chart, title: str) -> None:
    """`title` is for a reader who cannot see it."""
    if not chart.labels or not chart.series:
        return
    chart = _as_points(chart) if chart.curves else chart
    height, package = Mm(_height_mm(chart)), document.part.package
    chart = waterfall(chart) if chart.starts else _shares(chart) if chart.has_scale_per_label else chart
    drawn = _drawn(chart)
    figures = Part(package.next_partname("/word/embeddings/figures%d.xlsx"), CONTENT_TYPE.SML_SHEET, _figures(chart))
    drawn.append(element('<c:externalData r:id="rId1"><c:autoUpdate val="0"/></c:externalData>'))
    part = Part(package.next_partname("/word/charts/chart%d.xml"), CONTENT_TYPE.DML_CHART, tostring(drawn))
    part.load_rel(RELATIONSHIP_TYPE.PACKAGE, figures, "rId1")
    link, number = document.part.relate_to(part, RELATIONSHIP_TYPE.CHART), document.part.next_id
    drawing = f"""<w:drawing><wp:inline distL="0" distR="0">
      <wp:extent cx="{TEXT_WIDTH}" cy="{height}"/>
      <wp:docPr id="{number}" name="Chart {number}" descr={quoteattr(clean_text(title))}/>
      <a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/chart">
        <c:chart r:id="{link}"/>
      </a:graphicData></a:graphic>
    </wp:inline></w:drawing>"""
    paragraph = document.add_paragraph(style="Picture")
    paragraph.add_run().element.append(element(drawing))
    add_frame(document, paragraph)


def _height_mm(chart: Chart) -> float:
    legend_mm = LEGEND_MM * (len(chart.series) > 1)
    if not chart.is_sideways:
        return UPRIGHT_MM + legend_mm
    bars = len(chart.labels) * (0.8 * len(chart.series) if chart.side_by_side else 1)
    return BAR_MM * bars + legend_mm + (AXIS_MM / 4 if chart.series[0].texts else AXIS_MM)


def _shares(chart: Chart) -> Chart:
    """Each bar as a share of the longest beside it."""
    longest = [max(map(abs, values)) or 1 for values in zip(*(each.values for each in chart.series), strict=True)]
    series = [
        replace(each, values=[value / most for value, most in zip(each.values, longest, strict=True)])
        for each in chart.series
    ]
    return replace(chart, series=series)


def _as_points(chart: Chart) -> Chart:
    """Word cannot draw curves over bars, so all become lines through points. A point's label is where it stands."""
    assert chart.span
    first, step = chart.span[0], (chart.span[1] - chart.span[0]) / (len(chart.labels) - 1)
    lines = [*(Curve(each.label, [list(enumerate(each.values))], each.colour) for each in chart.series), *chart.curves]
    points = [(line, *point) for line in lines for part in line.stretches for point in (*part, (part[-1][0], nan))]
    series = [
        Series(line.label, [value if of is line else nan for of, _place, value in points], line.colour, is_line=True)
        for line in lines
    ]
    labels = [f"{first + step * place:.1f}" for _line, place, _value in points]
    return replace(chart, labels=labels, series=series, axis_title=_("degrees clockwise from north"))


def _scattered(lines: Any, chart: Chart) -> Any:
    """The same lines, with their labels read as figures."""
    whole: Any = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    places = list(map(float, chart.labels))
    whole.legend, whole.graphical_properties, whole.roundedCorners = lines.legend, lines.graphical_properties, False
    whole.y_axis, across = lines.y_axis, whole.x_axis
    across.axId, across.crossAx, across.axPos = lines.x_axis.axId, lines.y_axis.axId, "b"
    across.title, across.txPr, across.delete, across.majorGridlines = lines.x_axis.title, lines.x_axis.txPr, False, None
    (across.scaling.min, across.scaling.max), across.majorUnit, whole.y_axis.crosses = chart.span or (0, 0), 45, "min"
    for each, series in zip(lines.series, chart.series, strict=True):
        cache = NumData("General", len(places), [NumVal(n, v=place) for n, place in enumerate(places)])
        each.xVal, each.yVal = AxDataSource(numRef=NumRef(each.cat.strRef.f, cache)), each.val
        for gap in series.gaps:
            each.val.numRef.numCache.texts[gap] = ""
        whole.series.append(each)
    return whole


def _figures(chart: Chart) -> bytes:
    book, file = Workbook(), io.BytesIO()
    sheet = book.worksheets[0]
    sheet.append([clean_text(str(text)) for text in (chart.unit, *(each.label for each in chart.series))])
    for place, label in enumerate(chart.labels):
        values = (None if place in each.gaps else float(each.values[place]) for each in chart.series)
        sheet.append([float(label) if chart.curves else clean_text(str(label)), *values])
    for cell in (*sheet[1], *sheet["A"]):
        cell.data_type = "s" if isinstance(cell.value, str) else "n"  # even a name that starts like a formula
    book.save(file)
    return file.getvalue()


def _drawn(chart: Chart) -> Any:
    letters = map(get_column_letter, range(1, len(chart.series) + 2))
    labels, *columns = (f"Sheet!${letter}$2:${letter}${len(chart.labels) + 1}" for letter in letters)
    whole = spreadsheet_chart(chart, labels, columns, WIDTH_DIGITS)
    whole = _scattered(whole, chart) if chart.curves else whole
    whole.x_axis.txPr.bodyPr.rot = 0
    bars = [each for each in chart.series if not each.is_line]
    for series, each in zip(bars, whole.series, strict=False):
        each.dPt = [
            DataPoint(place, invertIfNegative=False, spPr=GraphicalProperties(solidFill=COLOURS[colour]))
            for place, colour in enumerate(series.colours)
        ]
    if chart.series[0].texts:  # which take the place of an axis
        whole.grouping, whole.overlap = "clustered", 0
        whole.y_axis.delete, whole.y_axis.majorGridlines, whole.y_axis.title = True, None, None
        lowest, highest = chart.extent()
        if lowest < 0:  # room for the words, between a bar that runs left and its label
            whole.y_axis.scaling.min = lowest - 0.25 * (highest - lowest)
    drawn = parse_xml(tostring(whole._write()))
    drawn.find(qn("c:chart")).insert(0, element('<c:autoTitleDeleted val="1"/>'))
    for lettering in drawn.iter(qn("a:defRPr")):
        lettering.set("sz", f"{POINTS * 100:.0f}")
    for series, categories in zip(bars, list(drawn.iter(qn("c:cat"))), strict=False):
        if series.texts:
            categories.addprevious(element(_texts(series)))
    return drawn


def _texts(series: Series) -> str:
    """Each value in words, at the end of its bar."""
    parts = ("LegendKey", "Val", "CatName", "SerName", "Percent", "BubbleSize")
    shows = '<c:dLblPos val="outEnd"/>' + "".join(f'<c:show{part} val="{part == "Val":d}"/>' for part in parts)
    lettering = f"<a:pPr><a:defRPr {_LETTERS}</a:defRPr></a:pPr>"
    shows = f"<c:txPr><a:bodyPr/><a:p>{lettering}</a:p></c:txPr>{shows}"
    labels = ""
    for place, text in enumerate(series.texts):
        run = f"<a:r><a:rPr {_LETTERS}</a:rPr><a:t>{escape(clean_text(text))}</a:t></a:r>"
        words = f'<c:tx><c:rich><a:bodyPr wrap="none"/><a:p>{lettering}{run}</a:p></c:rich></c:tx>'
        labels += f'<c:dLbl><c:idx val="{place}"/>{words}{shows}</c:dLbl>'
    return f"<c:dLbls>{labels}{shows}</c:dLbls>"
