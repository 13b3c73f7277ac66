"""How a tab prints: on A4, one page wide, and broken into pages that are about equally full.

Widths are in digits of the workbook's font, and heights in points before the page is scaled.
"""

from dataclasses import dataclass
from itertools import accumulate, pairwise

from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from pvproject.workbook.grid import Grid

LINE_POINTS, TALLEST_ROW = 13, 400
MOST_ON_ONE_PAGE = 1.11  # pages: a tab this long is shrunk to one, and still prints at 8 pt
_FULL_PAGE, _WIDEST_SPACING = 0.92, 1.3  # a tab's rows are spaced out until a page is this full, by no more than this
# How much a break is disliked: as much as this many points left empty on a page.
BETWEEN_BLOCKS, WITHIN_A_LIST, WITHIN_A_TABLE = 0, 160, 2000


@dataclass(frozen=True)
class Paper:
    """Programs differ in how wide a digit is. At this width all print 10 pt at 8 pt or more, and this height fits."""

    orientation: str
    width: float
    height: float


LANDSCAPE, PORTRAIT = Paper("landscape", 170, 578), Paper("portrait", 114, 820)
LARGE_PRINT = Paper("landscape", 138, 465)  # at about full size, for a short tab


def set_up(sheet: Worksheet, paper: Paper) -> None:
    sheet.freeze_panes, sheet.sheet_view.showGridLines = "A3", False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight, sheet.page_setup.paperSize = 0, 9
    sheet.page_setup.orientation = paper.orientation  # type: ignore[assignment]
    margins = sheet.page_margins
    margins.left = margins.right = margins.top = 0.35
    margins.bottom, margins.header, margins.footer = 0.5, 0, 0.25
    sheet.print_title_rows = "1:1"
    assert sheet.oddFooter is not None
    sheet.oddFooter.right.text, sheet.oddFooter.right.size = "&P / &N", 10


def spread_out(grid: Grid, fullest: float) -> None:
    """Where every page of a tab is short, its rows and charts grow to use the paper."""
    spacing = min(_FULL_PAGE / fullest, _WIDEST_SPACING)
    if spacing > 1:
        grid.heights |= {
            row: min(round(height * spacing, 1), TALLEST_ROW) for row, height in grid.heights.items() if row > 1
        }


def paginate(grid: Grid, paper: Paper, may_start: dict[int, int], end: int) -> dict[int, float]:
    """The row at which each page starts, and the share of the page that is filled.

    `may_start` has the rows at which a page may start, with the dislike of each. `end` is the row after the last.
    """
    # Every height is stated, so that no program chooses another.
    heights = [grid.heights.setdefault(row, LINE_POINTS) for row in range(2, end)]
    top = dict(enumerate(accumulate(heights, initial=0), 2))
    if top[end] <= MOST_ON_ONE_PAGE * paper.height:
        return {2: top[end] / paper.height}
    # For each row, the best way to fill the pages above it: its cost, and the rows at which those pages start.
    best: dict[int, tuple[float, list[int]]] = {2: (0, [])}
    for row in [*sorted(may_start), end]:
        starts = [start for start in best if top[row] - top[start] <= paper.height] or [max(best)]
        cost, start = min((best[start][0] + (paper.height - top[row] + top[start]) ** 2, start) for start in starts)
        best[row] = cost + may_start.get(row, 0) ** 2, [*best[start][1], start]
    return {start: (top[after] - top[start]) / paper.height for start, after in pairwise([*best[end][1], end])}
