"""The words in which a worksheet is declared. One declaration drives the page, the workbook and the report.

Type, range and default belong to the engine's study model; label, unit, hint and order belong here.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from engine import Study
from engine.readers import Customers, Loads, PumpTable, Reading, Sites
from pvproject.charts.model import Chart
from pvproject.sheets.declaring.fields import Block, Choices, Field, Input, Output, Text, When, always
from pvproject.sheets.declaring.lines import Table
from pvproject.sheets.declaring.operations import Operation
from pvproject.sheets.declaring.state import Check, State

__all__ = [
    "Block", "Choices", "Computed", "Field", "Figure", "Input", "Matrix", "Months", "Output", "Panel", "Rows",
    "Section", "Sheet", "Text", "When", "Years", "always",
]  # fmt: skip
ReadRows = Customers | Loads | PumpTable | Sites


@dataclass(frozen=True)
class Section(Block):
    """Lines of label, value, unit and hint."""

    fields: Sequence[Field]


@dataclass(frozen=True)
class Months(Block):
    fields: Sequence[Field]
    _: KW_ONLY
    # From a paste's text, its cells and the user's choices to values by key, or to None if it is not for this reader.
    read_pasted: Callable[[bytes, list[list[str]], dict[str, str]], tuple[dict[str, Any], Reading] | None] | None = None
    is_one_record: bool = False  # a new year in its first column puts the other columns in doubt
    in_brief: Callable[[State], str] | None = None  # the year in a few words, beside the title of its fold


@dataclass(frozen=True)
class Years(Block):
    fields: Sequence[Field]
    _: KW_ONLY
    last_year: Callable[[Study], int] | None = None  # the page leaves out the years after it


@dataclass(frozen=True)
class Rows(Block):
    """A list that the user can lengthen. Its fields have * for the row in their keys."""

    key: str
    fields: Sequence[Field]
    _: KW_ONLY
    add: Text
    # From a paste's text, its cells and the user's choices to rows, or to None if it has no headings.
    read_pasted: Callable[[bytes, list[list[str]], dict[str, str]], ReadRows | None] | None = None
    # From a row that was read and the rows that the list had, what fills the cells that the reader's row lacks.
    filled_from: Callable[[dict[str, Any], list[dict[str, Any]]], dict[str, Any]] | None = None
    row_when: Callable[[Study, dict[str, Any]], bool] | None = None  # for the rows that the page does not always show
    # From a row and a column's name, whether the page has that cell, where rows are of several kinds.
    cell_when: Callable[[dict[str, Any], str], bool] | None = None

    def shows(self, study: Study, row: dict[str, Any]) -> bool:
        return self.row_when is None or self.row_when(study, row)


@dataclass(frozen=True)
class Matrix(Block):
    """Named lines by columns. Its fields have * for the line in their keys."""

    lines: Choices
    fields: Sequence[Field]
    _: KW_ONLY
    line_when: Mapping[str, When] = field(default_factory=dict)  # for the lines that do not always apply


@dataclass(frozen=True)
class Computed(Block):
    """A table whose shape depends on the results."""

    fill: Callable[[State, Table], None]
    how: Text = ""


@dataclass(frozen=True)
class Figure(Block):
    draw: Callable[[State], Chart]
    beside: Block | None = None  # its table in the workbook, where its series name no cells to find that by
    place: str = field(default="side", kw_only=True)


@dataclass(frozen=True)
class Panel(Block):
    """Fetched by the page after each edit, so that it never slows the edit's own reply. The route gives its body."""

    route: str
    part: str = field(default="", kw_only=True)  # tells apart the panels that one route fills


@dataclass(frozen=True)
class Sheet:
    slug: str
    title: Text
    blocks: Sequence[Block]
    is_narrow_side: bool = False
    # From the document before and after an edit and the keys that it set, the values that must change with it.
    consequences: Callable[[dict[str, Any], dict[str, Any], Mapping[str, Operation]], dict[str, Any]] | None = None
    # By key pattern. From the document, a key and the value typed for it, why that cannot be taken, if it cannot.
    objections: Mapping[str, Callable[[dict[str, Any], str, Any], str]] = field(default_factory=dict)
    warnings: Check | None = None
    # The keys of the results that say nothing in this study, which the page leaves out.
    idle_results: Callable[[State], Iterable[str]] | None = None
    # Results too slow for every keystroke, worked out only for the blocks marked `is_slow`.
    extra_results: Callable[[State], dict[str, Any]] | None = None
    when: When = always  # its blocks must not apply unless it does
    is_handed_over: When = always  # in the workbook and the report
    template: str = "sheets/live.html"  # of the part that an edit renews

    def with_extra_results(self, state: State) -> State:
        if self.slug in state.included or not self.extra_results or state.evaluation.missing_prices:
            return state
        return state.including(self.slug, self.extra_results(state))
