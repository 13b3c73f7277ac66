"""An empty document with the report's page and styles. A firm can give it another look by changing those."""

from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from pvproject.charts.model import COLOURS
from pvproject.languages.catalogues import locale
from pvproject.workbook.styles import BAND_COLOUR, FONT

TEXT_WIDTH = Mm(170)  # on A4
INK, MUTED, RED, RULE = "1C2430", "556172", "B3261E", "D8DDE4"
TABLE_STYLE = "ReportTable"
TABLE_POINTS, SMALL_TABLE_POINTS = 9, 7.5
CELL_MARGIN = Pt(3)
_CHAPTER_NUMBERS = 90  # an id that python-docx's template does not use

# By name: the size of the letters, their colour, whether they are bold, and the points before and after a paragraph.
_PARAGRAPHS = {
    "Normal": (10, INK, False, 0, 6),
    "Title": (30, COLOURS["navy"], True, 0, 24),
    "Subtitle": (15, MUTED, False, 60, 4),
    "Heading 1": (15, COLOURS["navy"], True, 20, 8),
    "Heading 2": (11.5, COLOURS["navy"], True, 12, 4),
    "Heading 3": (9.5, INK, True, 8, 3),
    "TOC Heading": (15, COLOURS["navy"], True, 0, 8),
    "toc 1": (10, INK, False, 0, 3),
    "List Bullet": (10, INK, False, 0, 6),
    "Header": (8, MUTED, False, 0, 0),
    "Footer": (8, MUTED, False, 0, 0),
    "Cover Line": (12, INK, False, 0, 6),
    "Verdict": (17, COLOURS["navy"], True, 4, 8),
    "Caution": (10, RED, True, 0, 6),
    "Note": (9, MUTED, False, 0, 4),
    "Picture": (10, INK, False, 0, 6),
    "Key Figure": (12, INK, True, 1, 1),
    "Table Text": (TABLE_POINTS, INK, False, 2, 2),
    "Small Table Text": (SMALL_TABLE_POINTS, INK, False, 1, 1),
    "After Table": (4, INK, False, 0, 2),
}


def element(xml: str) -> Any:
    """From XML with Word's usual prefixes."""
    return parse_xml(f"<w:body {nsdecls('w', 'r', 'wp', 'a', 'c')}>{xml}</w:body>")[0]


def styled_document() -> Document:
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.bottom_margin = Mm(20)
    page.top_margin, page.header_distance, page.footer_distance = Mm(22), Mm(11), Mm(10)
    _clear_template(document)
    for name, look in _PARAGRAPHS.items():
        _set_style(document, name, *look)
    _set_tabs(document)
    _number_chapters(document)
    document.styles.element.append(element(_TABLE))
    return document


def _clear_template(document: Document) -> None:
    """Of python-docx's own picture and typefaces, and of settings with which Word would open it as an old file."""
    links = document.part.package.rels
    del links[next(name for name, link in links.items() if link.reltype == RELATIONSHIP_TYPE.THUMBNAIL)]
    for fonts in document.styles.element.xpath(".//w:rFonts"):
        fonts.attrib.clear()
        fonts.attrib.update({qn(f"w:{script}"): FONT for script in ("ascii", "hAnsi", "cs")})
    for language in document.styles.element.xpath(".//w:lang"):
        language.set(qn("w:val"), str(locale()).replace("_", "-"))
    mode = 'w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"'
    document.settings.element[:] = [
        element('<w:updateFields w:val="true"/>'),  # since only a word processor knows the contents' page numbers
        element(f"<w:compat><w:compatSetting {mode}/></w:compat>"),
    ]


def _set_style(
    document: Document, name: str, points: float, colour: str, is_bold: bool, before: float, after: float
) -> None:
    styles = document.styles
    if name not in styles:
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name == "toc 1").base_style = styles["Normal"]
    font, paragraph = styles[name].font, styles[name].paragraph_format
    font.size, font.color.rgb, font.bold, font.italic = Pt(points), RGBColor.from_string(colour), is_bold, False
    paragraph.space_before, paragraph.space_after = Pt(before), Pt(after)
    paragraph.line_spacing = 1.1 if name in ("Normal", "List Bullet") else 1
    for rule in styles[name].element.xpath(".//w:pBdr/w:bottom"):
        rule.attrib.pop(qn("w:themeColor"), None)
        rule.set(qn("w:color"), COLOURS["sun"])


def _set_tabs(document: Document) -> None:
    styles = document.styles
    for name in ("Header", "Footer"):
        styles[name].paragraph_format.tab_stops.clear_all()
        styles[name].paragraph_format.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
    contents, cover = styles["toc 1"].paragraph_format, styles["Cover Line"].paragraph_format
    contents.tab_stops.add_tab_stop(Mm(6))
    contents.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    cover.left_indent, cover.first_line_indent, cover.alignment = Mm(38), Mm(-38), WD_ALIGN_PARAGRAPH.LEFT


def _number_chapters(document: Document) -> None:
    """So that they are numbered again when one is added or moved."""
    numbering = document.part.numbering_part.element
    level = (
        '<w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="decimal"/><w:pStyle w:val="Heading1"/>'
        '<w:lvlText w:val="%1"/><w:pPr><w:ind w:left="454" w:hanging="454"/></w:pPr></w:lvl>'
    )
    numbering.insert(0, element(f'<w:abstractNum w:abstractNumId="{_CHAPTER_NUMBERS}">{level}</w:abstractNum>'))
    number_by(document.styles["Heading 1"].element, numbering.add_num(_CHAPTER_NUMBERS).numId)
    number_by(document.styles["TOC Heading"].element, 0)


def number_by(paragraph_or_style: Any, list_id: int) -> None:
    """0 stands for no number."""
    paragraph_or_style.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = list_id


_LINE = f'w:val="single" w:sz="4" w:space="0" w:color="{RULE}"'
_MARGIN = f'w:w="{CELL_MARGIN.twips}" w:type="dxa"'
_TABLE = f"""<w:style w:type="table" w:customStyle="1" w:styleId="{TABLE_STYLE}">
  <w:name w:val="Report Table"/><w:basedOn w:val="TableNormal"/>
  <w:tblPr>
    <w:tblBorders><w:top {_LINE}/><w:bottom {_LINE}/><w:insideH {_LINE}/></w:tblBorders>
    <w:tblCellMar><w:left {_MARGIN}/><w:right {_MARGIN}/></w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow">
    <w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="{BAND_COLOUR}"/><w:vAlign w:val="bottom"/></w:tcPr>
  </w:tblStylePr>
</w:style>"""
