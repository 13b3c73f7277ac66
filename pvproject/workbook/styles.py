"""How the workbook's cells look."""

from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.worksheet import Worksheet

from pvproject.number_format import WHOLE_SHARE

# Every system has Arial or a twin of the same widths. Nothing is smaller, since pages print at 80% and up.
FONT, TEXT_POINTS = "Arial", 10
BAND_COLOUR = "E9EDF3"  # of a block's title, by which an upload tells where a list ends
_LINE, _BOX = Border(bottom=Side("thin", color="E3E7EC")), Side("thin", color="E3DCB8")
_LEFT, _RIGHT = Alignment("left", "center", wrap_text=True), Alignment("right", "center")
_WRAPPED = Alignment("right", "center", wrap_text=True)  # a result can turn into words


def _style(
    colour: str = "1C2430", size: int = TEXT_POINTS, bold: bool = False, fill: str = "", **rest: object
) -> dict[str, Any]:
    shade = {"fill": PatternFill("solid", start_color=fill)} if fill else {}
    return {"font": Font(FONT, size, bold, color=colour), "alignment": _LEFT, **shade, **rest}


_INPUT: dict[str, Any] = {"border": Border(_BOX, _BOX, _BOX, _BOX), "alignment": _RIGHT}
_STYLES = {
    "title": _style("FFFFFF", 14, True, "16283F", alignment=Alignment("left", "center")),
    "band": _style(bold=True, fill=BAND_COLOUR, alignment=Alignment("left", "center")),
    "head": _style("556172", border=_LINE, alignment=Alignment("right", "bottom", wrap_text=True)),
    "left head": _style("556172", border=_LINE, alignment=Alignment("left", "bottom", wrap_text=True)),
    "verdict": _style(size=15, bold=True),
    "plain": _style(alignment=Alignment("left", "center")),
    "label": _style(border=_LINE),
    "unit": _style("556172", border=_LINE, alignment=Alignment("left", "center", wrap_text=True, indent=1)),
    "hint": _style("556172", alignment=Alignment("left", "center", wrap_text=True, indent=1)),
    "prose": _style(alignment=Alignment("left", "top", wrap_text=True)),
    "notice": _style("B3261E", bold=True),
    "shortfall": _style("B3261E", bold=True, border=_LINE, alignment=_RIGHT),
    "input": _style("0B46A8", fill="FFFBE6", **_INPUT),
    "app input": _style("5B3FA0", fill="EFEAFB", **_INPUT),
    "result": _style(border=_LINE, alignment=_WRAPPED),
    "app result": _style("556172", fill="F1F3F5", border=_LINE, alignment=_WRAPPED),
}


def styled_workbook() -> Workbook:
    """In our font, with no tab yet."""
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "PV Project"
    # Column widths are counted in digits of the default font, which openpyxl has no public way to set.
    book._fonts = IndexedList([Font(FONT, TEXT_POINTS)])  # type: ignore[attr-defined]
    book._named_styles["Normal"].font = Font(FONT, TEXT_POINTS)  # type: ignore[attr-defined]
    return book


def size_of(style: str) -> float:
    return float(_STYLES[style]["font"].size)


class Look(NamedTuple):
    style: str
    number_format: str = "General"
    holds_words: bool = False
    is_bold: bool = False


def style_id(sheet: Worksheet, look: Look | None, is_quoted: bool) -> int:
    """Adds the look to the styles of the sheet's workbook."""
    cell = Cell(sheet, 1, 1)
    if look is None:
        return cell.style_id
    name, workbook = f"PV {look.style}", sheet.parent
    assert workbook
    if name not in workbook.named_styles:
        workbook.add_named_style(NamedStyle(name, **_STYLES[look.style]))
    cell.style, cell.number_format, cell.quotePrefix = name, look.number_format, is_quoted
    if look.holds_words:
        cell.alignment = Alignment("left", cell.alignment.vertical, wrap_text=True, indent=1)
    if look.is_bold:
        cell.font = Font(FONT, TEXT_POINTS, True, color=cell.font.color)
    return cell.style_id


def number_format(digits: int, is_percent: bool) -> str:
    return ("0" if is_percent else "#,##0") + ("." + "0" * digits) * bool(digits) + "%" * is_percent


# For the share of demand that is met: what is only nearly all must not round up to 100%.
SHARE_MET = f'[>={WHOLE_SHARE:.9f}]0.00%;[>0.9999]"99.99%";0.00%'
