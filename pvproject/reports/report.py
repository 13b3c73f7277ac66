"""What goes into the printed report."""

from typing import Any

from django.utils import timezone

from pvproject.projects.store import kind_of
from pvproject.reports import notes
from pvproject.reports.findings import findings
from pvproject.reports.summary import summary_blocks
from pvproject.sheets.grid import Grid, grids
from pvproject.sheets.headline import headline
from pvproject.sheets.html import Html
from pvproject.sheets.registry import sheets
from pvproject.sheets.state import State


def _is_worth_printing(grid: Grid, state: State) -> bool:
    """Not the sections that the consultant never used, nor the settings of a search."""
    block = grid.block
    is_unused = block.folded is not None and not grid.chart and block.folded(state.study)
    return block.is_printed and not is_unused and bool(grid.lines or grid.chart)


def report_context(state: State) -> dict[str, Any]:
    parts = []
    for sheet in sheets().values():
        parts.append(
            (
                sheet.title,
                [Html(grid, state, live=False) for grid in grids(sheet, state) if _is_worth_printing(grid, state)],
            )
        )
    leading = {id(block) for block in summary_blocks(state.study)}
    return {
        "study": state.study,
        "kind": kind_of(state.study).label,
        "today": timezone.localdate(),
        "headline": headline(state),
        "findings": findings(state),
        "leading": [html for _title, blocks in parts for html in blocks if id(html.grid.block) in leading],
        "parts": [(title, [html for html in blocks if id(html.grid.block) not in leading]) for title, blocks in parts],
        "warnings": notes.warnings(state),
        "caveats": notes.caveats(state),
        "sources": notes.sources(state),
    }
