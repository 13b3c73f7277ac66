"""The worksheets as the report's appendix: their tables, without empty rows or what only the modeller needs."""

from dataclasses import dataclass, replace
from functools import partial

from pvproject.energy.losses import LOSS_DIAGRAM
from pvproject.number_format import digits_for, significant
from pvproject.report.analysis.rounding import NEGLIGIBLE, cent_digits
from pvproject.resource.skyline import SKYLINE_CHART
from pvproject.sheets.declaring.layout import Block, Figure, Input, Matrix, Panel, Sheet, Years
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.registry import for_handover, sheets_of
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import all_tables
from pvproject.sheets.rendering.block_html import BlockHtml
from pvproject.tariff.results import WEEK

# The worksheets' other charts have their like in the chapters.
_CHARTS = (SKYLINE_CHART, WEEK, LOSS_DIAGRAM)
_CHART_LINES = 10
_TYPED_FIGURES, _PRINTED_FIGURES = 6, 4
# The warnings which say that another figure is used in place of their cell's.
_OVERRULED = ("twelve_bills_differ", "bills_exceed_year", "capacity_given_twice")


@dataclass(frozen=True)
class Part:
    """One worksheet. A row has one column or two, and is kept on one page."""

    title: str
    blocks: list[BlockHtml]
    rows: list[list[list[BlockHtml]]]  # the same, as the page sets them


def appendix(state: State) -> list[Part]:
    parts, state = [], for_handover(state)
    for sheet in sheets_of(state.study):
        tables = _tables(sheet, state)
        quiet = replace(state, checks=(), evaluation=replace(state.evaluation, warnings=[]))
        blocks = [BlockHtml(table, quiet, live=False) for table in tables]
        rows = _two_columns([each for each in blocks if not each.is_broad])
        rows += [[[each]] for each in blocks if each.is_broad]
        if rows:
            parts.append(Part(str(sheet.title), blocks, rows))
    return parts


def _two_columns(blocks: list[BlockHtml]) -> list[list[list[BlockHtml]]]:
    """Each block goes to the shorter column, and a new row starts when the two are about level."""
    rows: list[list[list[BlockHtml]]] = []
    for block in blocks:
        heights = [_height(column) for column in rows[-1]] if rows else []
        if not rows or (min(heights) and max(heights) - min(heights) < _height([block]) / 2):
            rows.append([[], []])
        min(rows[-1], key=_height).append(block)
    return rows


def _height(column: list[BlockHtml]) -> int:
    """In lines, with the title and the gap."""
    return sum((len(each.table.lines) or _CHART_LINES) + 2 for each in column)


def _tables(sheet: Sheet, state: State) -> list[Table]:
    tables = [_trimmed(table, state) for table in all_tables(sheet, state, partial(_is_in_use, state))]
    return [table for table in tables if table.chart or any(not line.is_total for line in table.lines)]


def _is_in_use(state: State, block: Block) -> bool:
    is_unused = block.folded is not None and block.folded(state.study) and not block.prints_folded
    if isinstance(block, Figure | Panel):
        return any(block is each for each in _CHARTS)
    return block.is_printed and not is_unused


def _trimmed(table: Table, state: State) -> Table:
    if isinstance(table.block, Years) and table.block.last_year:
        table = replace(table, lines=table.lines[: table.block.last_year(state.study) + 1])
    lines = [line for line in table.lines if all(_is_printed(cell, state) for cell in line.cells if cell)]
    lines = [line for line in lines if not _counts_for_nothing(line, state)]
    lines = [replace(line, cells=[cell and _tidied(cell, state) for cell in line.cells]) for line in lines]
    if not table.columns or isinstance(table.block, Matrix):
        return replace(
            table, lines=[line for line in lines if any(_says_something(cell, state) for cell in line.cells)]
        )
    kept = [
        index for index in range(len(table.columns)) if any(_says_something(line.cells[index], state) for line in lines)
    ]
    if table.kind == "computed" or not kept:
        return replace(table, lines=lines if kept else [])
    if table.kind == "rows":
        kept = sorted({0, *kept})  # the names, whose place the total's label takes
    return replace(table, columns=[table.columns[index] for index in kept], lines=[_only(line, kept) for line in lines])


def _tidied(cell: Cell, state: State) -> Cell:
    """An import or a change of unit leaves more figures than anyone types. Places and amounts need theirs."""
    field, value = cell.field, cell.value
    if not isinstance(field, Input) or not isinstance(value, float) or field.letters:
        return cell
    if field.spec.is_money:
        is_kept = cent_digits(state.study.finance.currency) or (abs(value) < 1000 and value == round(value, 2))
        return cell if is_kept or abs(value) < 1 else replace(cell, value=round(value, digits_for(value)))
    if significant(value, _TYPED_FIGURES) == significant(value, 12):
        return cell
    return replace(cell, value=significant(value, _PRINTED_FIGURES) if abs(value) < 1000 else round(value, 0))


def _is_printed(cell: Cell, state: State) -> bool:
    is_of_no_loan = cell.key.startswith("finance.debt") and not state.results["finance"]["debt"]
    is_overruled = any(each.key == cell.key and each.code in _OVERRULED for each in state.evaluation.warnings)
    is_printed = cell.field.is_printed(state.study) if callable(cell.field.is_printed) else cell.field.is_printed
    return is_printed and not (is_of_no_loan or is_overruled)


def _counts_for_nothing(line: Line, state: State) -> bool:
    """Such as the price of a genset that the project does not have, or water for no cattle."""
    cells = [cell for cell in line.cells if cell and cell.key.startswith(("costs.", "water_uses.", "loads."))]
    if state.study.has_genset and any(cell.value == "genset_hours" for cell in cells):
        return False  # a genset that stands idle in the first year runs later, or ran before the project
    return any(cell.key.endswith((".amount", ".quantity")) and not cell.value for cell in cells)


def _only(line: Line, kept: list[int]) -> Line:
    return replace(line, cells=[line.cells[index] for index in kept])


def _says_something(cell: Cell | None, state: State) -> bool:
    """An empty input that follows a suggestion is printed as that value. A result of nothing may be the finding."""
    if cell is None:
        return False
    if isinstance(cell.field, Input) and cell.field.choices:
        return cell.value is not False
    if cell.value is None and isinstance(cell.field, Input) and cell.field.follows:
        followed = cell.field.stand_in_key(cell.key)
        is_missing = cell.key in state.evaluation.missing_prices.keys or state.is_unpriced(followed)
        return not is_missing and bool(state.value(followed))
    if isinstance(cell.field, Input) and cell.field.prints_zero and cell.value is not None:
        return True
    is_something = abs(cell.value) > NEGLIGIBLE if isinstance(cell.value, float) else bool(cell.value)
    return is_something or cell.key.endswith("_deg") or getattr(cell.field, "strong", False)
