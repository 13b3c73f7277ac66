"""What a block keeps out of view until it is opened. The workbook and the report have no folds."""

from dataclasses import dataclass

from django.utils.translation import ngettext

from pvproject.sheets.declaring.layout import Field, Input, Months
from pvproject.sheets.declaring.lines import Cell, Table
from pvproject.sheets.declaring.state import State

MOST_NAMED = 2  # of the folded lines, in a fold's title


@dataclass(frozen=True)
class Fold:
    is_whole: bool  # shut, it leaves only the block's title
    is_open: bool  # as the page is first drawn
    hidden: frozenset[str] = frozenset()  # the keys of the lines or columns that it hides
    as_text: frozenset[str] = frozenset()  # those of the columns that can be read while it is shut, but not typed in
    holds: str = ""  # in words, beside the title


def fold_of(table: Table, state: State) -> Fold | None:
    """A folded line is at its default and has nothing said of it: any other stays in view."""
    block = table.block
    if block.folded is None and block.leading is None:
        return None
    is_unused = block.folded is not None and block.folded(state.study)
    cells = list(table.cells())
    fields = table.columns or [cell.field for cell in cells]
    details = [each for each in fields if block.leading is not None and each.name not in block.leading]
    keys = {each.key for each in details}
    flagged = {cell.field.key for cell in cells if _is_flagged(cell, state)}
    flagged |= {key for key in keys_of_whole(table) if key in state.warnings}
    unusual = {cell.field.key for cell in cells if cell.field.key in keys and _is_unusual(cell, state)}
    if table.columns:
        hidden, as_text, has_fault = keys - unusual, unusual, bool(flagged & keys)
    else:
        hidden, as_text, has_fault = keys - (unusual | flagged), set(), False
    folded = [each for some in (hidden, as_text) for each in details if each.key in some]

    if is_unused or (block.folded and not folded):
        holds = block.in_brief(state) if isinstance(block, Months) and block.in_brief else ""
        return Fold(True, not is_unused or bool(flagged), frozenset(hidden), frozenset(as_text), holds)
    if not folded:
        return None
    return Fold(len(hidden) == len(fields), has_fault, frozenset(hidden), frozenset(as_text), _named(folded))


def keys_of_whole(table: Table) -> list[str]:
    """Those under which a warning is about the table or a column, and has no one cell to stand at."""
    return [key for key in (getattr(table.block, "key", ""), *(each.key for each in table.columns)) if key]


def has_message(cell: Cell, state: State) -> bool:
    """Whether it is an input with an error, a warning or a reading."""
    at = cell.address
    return bool(at) and (at in state.drafts or at in state.readings or cell.key in state.warnings)


def _is_flagged(cell: Cell, state: State) -> bool:
    if cell.is_input:
        return has_message(cell, state) or cell.key in state.evaluation.missing_prices.keys
    return bool(cell.note) and cell.value is not None


def _is_unusual(cell: Cell, state: State) -> bool:
    field = cell.field
    if not isinstance(field, Input) or (cell.value is None and field.spec.is_asked_for):
        return False
    any_is_usual = field.any_is_usual(state.study) if callable(field.any_is_usual) else field.any_is_usual
    return not any_is_usual and bool(cell.value != field.spec.default)


def _named(fields: list[Field]) -> str:
    labels = [each.label for each in fields]
    if (more := len(labels) - MOST_NAMED) > 1:
        labels[MOST_NAMED:] = [ngettext("{count} more", "{count} more", more).format(count=more)]
    return " · ".join(map(str, labels))
