"""A sheet's declaration filled in with one study: the cells that both HTML and xlsx are written from."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from django.utils.translation import gettext as _

from engine.study import ABSENT, schema
from pvproject.languages.retelling import retold
from pvproject.number_format import digits_for, digits_to_check
from pvproject.phrases import month_names
from pvproject.projects.document import get
from pvproject.sheets.declaring.layout import (
    Block,
    Computed,
    Field,
    Figure,
    Matrix,
    Months,
    Output,
    Panel,
    Rows,
    Section,
    Sheet,
    Years,
)
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.state import State, Unpriced


def cell_of(state: State, of: Field, key: str, address: str = "") -> Cell:
    if isinstance(of, Output):
        value, note = None if state.is_unpriced(key) else state.value(key), state.note(key)
        if value is None and not note:
            note = str(of.if_undefined)
        return Cell(of, key, value, digits=of.digits, note=note)
    value = get(state.document, key)
    return Cell(of, key, None if value == ABSENT and schema().spec(key).is_asked_for else value, address or key)


def column_of(state: State, of: Field, key: str) -> list[Cell]:
    """A cell for each month or year of the list at `key`."""
    values = {f"{key}.{index}": value for index, value in enumerate(state.value(key))}
    if not isinstance(of, Output):
        return [Cell(of, at, value, address=at) for at, value in values.items()]
    why = str(of.if_undefined)
    return [Cell(of, at, value, digits=of.digits, note=why if value is None else "") for at, value in values.items()]


def shown(fields: Sequence[Field], state: State) -> list[Field]:
    study = state.study
    return [each.for_method(study) if isinstance(each, Output) else each for each in fields if each.when(study)]


def all_tables(sheet: Sheet, state: State, is_wanted: Callable[[Block], bool] = lambda _block: True) -> list[Table]:
    """Of every block that applies, even one that is empty or still waits for its results."""
    is_waiting = sheet.extra_results is not None and sheet.slug not in state.included
    found = []
    for number, block in enumerate(sheet.blocks):
        if not (block.when(state.study) and is_wanted(block)) or (block.is_slow and state.evaluation.missing_prices):
            continue
        table_id = f"{sheet.slug}{number}"
        if block.is_slow and is_waiting:
            found.append(Table(block, table_id, is_awaited=True))
        else:
            with suppress(Unpriced):
                found.append(table_of(block, state, table_id))
    return found


def tables(sheet: Sheet, state: State) -> list[Table]:
    """Those with something to show on paper."""
    found = all_tables(sheet, sheet.with_extra_results(state))
    for table in found:
        table.lines = [line for line in table.lines if not any(cell and cell.field.is_repeat for cell in line.cells)]
    return [table for table in found if not table.is_empty and not isinstance(table.block, Panel)]


def table_of(block: Block, state: State, table_id: str) -> Table:
    table = Table(block, table_id)
    if isinstance(block, Section):
        table.lines = [Line(str(each.label), [cell_of(state, each, each.key)]) for each in shown(block.fields, state)]
    elif isinstance(block, Figure):
        table.chart = block.draw(state)
    elif isinstance(block, Computed):
        block.fill(state, table)
    elif isinstance(block, Months | Years | Rows | Matrix):
        table.columns = shown(block.fields, state)
        if any(state.is_unpriced(each.key) for each in table.columns):
            table.columns = [each for each in table.columns if not state.is_unpriced(each.key)]
            if not table.columns:
                raise Unpriced
        _fill_table(table, state)
    return table


def _fill_table(table: Table, state: State) -> None:
    block, total_label = table.block, _("Total")
    if isinstance(block, Rows):
        for index, row in enumerate(get(state.document, block.key)):
            cells: list[Cell | None] = [
                cell_of(state, each, each.key.replace("*", str(index)), each.key.replace("*", row["id"]))
                for each in table.columns
            ]
            table.lines.append(
                Line(
                    retold(row["name"]) or _("row {number}").format(number=index + 1), cells, f"{block.key}.{row['id']}"
                )
            )
    elif isinstance(block, Matrix):
        for name, label in block.lines.items():
            if name in block.line_when and not block.line_when[name](state.study):
                continue
            table.lines.append(
                Line(str(label), [cell_of(state, each, each.key.replace("*", name)) for each in table.columns])
            )
    else:
        is_months = isinstance(block, Months)
        table.corner, total_label = (_("Month"), _("Year")) if is_months else (_("Year"), total_label)
        labels = month_names() if is_months else map(str, range(state.study.finance.life_years + 1))
        columns = [column_of(state, each, each.key) for each in table.columns]
        table.lines = [Line(label, list(cells)) for label, *cells in zip(labels, *columns, strict=False)]
    align_digits(table)
    if any(getattr(each, "factor_of", "") for each in table.columns):
        _show_factors_in_full(table)
    if any(each.total for each in table.columns):
        totals = [_total(state, each) if each.total else None for each in table.columns]
        table.lines.append(Line(total_label, totals, is_total=True))


def _show_factors_in_full(table: Table) -> None:
    for line in table.lines:
        cells = {cell.field.key: cell for cell in line.cells if cell}
        for cell in cells.values():
            if product := cells.get(getattr(cell.field, "factor_of", "")):
                cell.digits = digits_to_check(cell.value, product.value, product.digits or 0)


def _total(state: State, column: Field) -> Cell:
    return cell_of(
        state, Output(column.total, column.label, column.unit, digits=getattr(column, "digits", None)), column.total
    )


def align_digits(table: Table) -> None:
    """Give each column of results one number of decimals, or the whole table where it is all in one unit."""
    columns = [
        [cell for cell in column if cell and not cell.is_input and cell.digits is None]
        for column in zip(*(line.cells for line in table.lines), strict=True)
    ]
    if isinstance(table.block, Years | Computed):
        columns = [[cell for column in columns for cell in column]]
    for cells in columns:
        sizes = [abs(cell.value) * cell.field.scale for cell in cells if isinstance(cell.value, int | float)]
        digits = digits_for(round(max(sizes, default=0), 6))
        for cell in cells:
            cell.digits = digits
