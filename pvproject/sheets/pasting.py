"""A block of cells pasted from a spreadsheet, as the typing that it stands for."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from django.utils.translation import gettext as _

from engine import Study
from engine.readers import Mark, ReadError, decimal_mark, fold, is_number, named_month, read_number
from engine.study import MAX_ROWS
from pvproject.projects.document import Document, get
from pvproject.sheets.layout import Field, Input, Months, Rows
from pvproject.sheets.operations import MAX_OPERATIONS, Operation
from pvproject.sheets.registry import declared
from pvproject.sheets.state import filled

Texts = list[list[str]]  # row by row
_HEADING_AND_TOTAL = 2


def pasted_table(text: str) -> Texts:
    try:
        rows = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t"))
    except csv.Error:
        raise ReadError(_("The pasted text is not a table")) from None
    if len(rows) > MAX_ROWS + _HEADING_AND_TOTAL or sum(map(len, rows)) > MAX_OPERATIONS:
        raise ReadError(_("At most {} rows can be pasted").format(MAX_ROWS))
    # "Copy table" puts an apostrophe before a name that starts like a formula.
    return [[re.sub(r"^'(?=[\"=+@-])", "", text) for text in row] for row in rows]


def expand_paste(
    paste: Operation, study: Study, document: Document, usual_mark: Mark, notices: list[str]
) -> Iterator[Operation]:
    """Rightwards and downwards from the cell pasted into."""
    _sheet, block, field = declared(paste.key, study)
    if field.holds_paragraphs or field.holds_list:
        yield paste.model_copy(update={"op": "type", "text": re.sub(r"\r\n?", "\n", paste.text)})
        return
    table = pasted_table(paste.text)
    mark = decimal_mark(text for row in table for text in row)
    fields = [each for each in getattr(block, "fields", ()) if each.when(study)]
    onward = fields[fields.index(field) :] if field in fields else [field]
    inputs = [each.key for each in onward if isinstance(each, Input)]
    if isinstance(block, Rows):
        ids = [row["id"] for row in get(document, block.key) if block.shows(study, row)]
        if paste.id and f"p{paste.id}0" in ids:  # sent again, after its rows took the place of the one pasted into
            return
        start = ids.index(paste.key.split(".")[-2])
        # A list with a reader of its own takes other people's headings and units through that.
        reader = None if _is_own_copy(table, fields, study) else block.read_pasted
        if reader and (read := reader(paste.text, table, mark or usual_mark)):
            notices += read[1] + ([] if mark else _readings(table, usual_mark))
            yield from _replace_rows(paste, block, read[0], ids, start)
            return
        if not reader and (headed := _by_headings(table, fields)):
            inputs, table = headed
        for number in range(len(ids) - start, len(table)):
            ids.append(f"p{paste.id}{number}")
            if any(text.strip() for text in table[number]):
                yield _put(paste, f"{block.key}.{ids[-1]}", {})
        targets = [[key.replace("*", row_id) for key in inputs] for row_id in ids[start:]]
    elif isinstance(block, Months) and block.read_pasted and _has_other_headings(table, fields, study):
        values, warnings = block.read_pasted(paste.text, mark or usual_mark)
        notices += warnings + ([] if mark else _readings(table, usual_mark))
        yield from (_put(paste, key, value) for key, value in values.items())
        return
    elif isinstance(block, Months):
        months = _by_month(table, int(paste.key.rpartition(".")[2]), len(onward))
        table = list(months.values())
        targets = [[f"{key}.{month}" for key in inputs] if month < 12 else [] for month in months]
    elif labelled := _by_labels(table, fields):
        targets, table = labelled
    else:
        table, targets = _turned(table) if len(table) == 1 else table, [[key] for key in inputs]
    placed = 0
    for keys, texts in zip(targets, table, strict=False):
        for key, text in zip(keys, texts, strict=False):
            if text.strip():
                placed += 1
                yield paste.model_copy(update={"op": "type", "key": key, "text": text, "mark": mark})
    if left := sum(bool(text.strip()) for row in table for text in row) - placed:
        notices.append(_("{} pasted values had no input cell to go to and were left out.").format(left))


def _is_own_copy(table: Texts, fields: list[Field], study: Study) -> bool:
    headings = [fold(f"{each.label} {filled(each.unit, study)}") for each in fields]
    return bool(table) and list(map(fold, table[0])) == headings


def _has_other_headings(table: Texts, fields: list[Field], study: Study) -> bool:
    """Several lines of figures under names that are not ours, so that their order says nothing."""
    if not table or _is_own_copy([row[1:] for row in table], fields, study):
        return False
    edges = [*table[0][1:], *(row[0] for row in table[1:] if row)]
    names = [text for text in edges if re.search(r"^\D*[^\W\d]{2}", text) and not named_month(text)]
    return len(names) > 1 and min(len(table), len(table[0])) > 2


def _readings(table: Texts, mark: Mark) -> list[str]:
    """How a figure such as 1,200 was taken, where only the user's format could tell."""
    unclear = [text for row in table for text in row if is_number(text) and read_number(text, mark).is_ambiguous]
    if not unclear:
        return []
    words = _("“{}” was read with decimals.") if mark in unclear[0] else _("“{}” was read without decimals.")
    return [words.format(unclear[0])]


def _named(text: str, fields: list[Field]) -> Field | None:
    """The field that a heading names. A unit may follow."""
    words = f"{fold(text)} "
    fits = [each for each in fields if words.startswith(f"{fold(str(each.label))} ")]
    return max(fits, key=lambda each: len(each.label), default=None)


def _by_headings(table: Texts, fields: list[Field]) -> tuple[list[str], Texts] | None:
    """A list under its own headings, as "Copy table" gives it: the keys of its inputs, and their columns."""
    heads = [_named(text, fields) for text in table[0]] if len(table) > 1 and _is_words(table[0]) else []
    inputs = {at: each.key for at, each in enumerate(heads) if isinstance(each, Input)}
    if len(set(inputs.values())) < max(len(inputs), 2):
        return None
    rows = [row + [""] * len(heads) for row in table[1:]]
    if (
        fold(rows[-1][0]) == fold(_("Total"))
        and sum(bool(rows[-1][at].strip()) for at in inputs) <= (len(inputs) + 1) // 2
    ):
        rows.pop()
    # Columns under other headings go last, where they are counted as left out.
    order = [*inputs, *(at for at, each in enumerate(heads) if each is None)]
    return list(inputs.values()), [[row[at] for at in order] for row in rows]


def _by_labels(table: Texts, fields: list[Field]) -> tuple[list[list[str]], Texts] | None:
    """Lines of label and value, in any order."""
    by_label = {fold(str(each.label)): each for each in fields}
    named = [by_label.get(fold(row[0])) if len(row) > 1 else None for row in table]
    if not any(isinstance(each, Input) for each in named):
        return None
    return [[each.key] if isinstance(each, Input) else [] for each in named], [row[1:2] or row for row in table]


def _turned(table: Texts) -> Texts:
    return [list(column) for column in zip_longest(*table, fillvalue="")]


def _is_words(row: list[str]) -> bool:
    return any(text.strip() for text in row) and not any(
        text.strip()[:1].isdigit() or text.strip()[:1] in set("-−.,") for text in row
    )


def _by_month(table: Texts, first: int, columns: int) -> dict[int, list[str]]:
    """Months may run down or across. Their names say where each belongs; a heading is passed over."""
    for lines in (table, _turned(table)):
        named = [(month - 1, row[1:]) for row in lines if row and (month := named_month(row[0]))]
        if len(named) > 1:
            if len(dict(named)) < len(named):
                raise ReadError(_("A month is named twice in what was pasted, so nothing was changed."))
            return dict(named)
    lines = _turned(table) if table and len(table[0]) > max(len(table), columns) else table
    lines = lines[1:] if len(lines) > 1 and _is_words(lines[0]) else lines
    if (
        len(lines) == 12
        and [row[:1] for row in lines] == [[str(month)] for month in range(1, 13)]
        and len(lines[0]) > 1
    ):
        return dict(enumerate(row[1:] for row in lines))
    return dict(enumerate(lines, first))


def _replace_rows(
    paste: Operation, block: Rows, rows: list[dict[str, Any]], ids: list[str], start: int
) -> Iterator[Operation]:
    for row_id in ids[start : start + len(rows)]:
        yield _put(paste, f"{block.key}.{row_id}", None)
    for number, row in enumerate(rows):
        yield _put(paste, f"{block.key}.p{paste.id}{number}", row, start + number)


def _put(paste: Operation, key: str, value: Any, index: int | None = None) -> Operation:
    return paste.model_copy(update={"op": "put", "key": key, "text": "", "value": value, "index": index})
