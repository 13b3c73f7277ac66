"""What the browser sends: a list of small operations on a study."""

import csv
import io
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from django.utils.translation import gettext as _
from pydantic import BaseModel, Field, JsonValue, TypeAdapter, ValidationError

from engine import Study
from engine.readers.numbers import Mark, ReadError, decimal_mark
from engine.study.fields import MAX_ROWS
from pvproject.projects.document import Document, get
from pvproject.projects.refusals import Refusal
from pvproject.sheets.layout import Input, Months, Rows
from pvproject.sheets.registry import declared

MAX_OPERATIONS = 6000
Token = Annotated[str, Field(pattern=r"^[A-Za-z0-9]{0,12}$")]


class Operation(BaseModel):
    """`type` is text typed in a cell, `paste` a block of such text, and `put` a ready value or row."""

    op: Literal["type", "paste", "put"]
    key: Annotated[str, Field(pattern=r"^[A-Za-z0-9_.]{1,100}$")]
    text: Annotated[str, Field(max_length=500_000)] = ""
    value: JsonValue = None
    index: Annotated[int, Field(ge=0, le=MAX_ROWS)] | None = None
    mark: Mark | None = None
    id: Token = ""  # of a paste, so that sending it twice adds its rows once
    tab: Token = ""
    seen: int | None = None  # the version that the cell showed; None overwrites whatever is there


_BATCH = TypeAdapter(Annotated[list[Operation], Field(max_length=MAX_OPERATIONS)])


def read_operations(text: str) -> list[Operation]:
    try:
        return _BATCH.validate_json(text)
    except ValidationError:
        raise Refusal(_("That change is too large or was not understood, so nothing was changed.")) from None


def pasted_table(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text.strip("\r\n"), newline=""), delimiter="\t"))
    except csv.Error:
        raise ReadError(_("The pasted text is not a table")) from None
    if len(rows) > MAX_ROWS or sum(map(len, rows)) > MAX_OPERATIONS:
        raise ReadError(_("At most {} rows can be pasted").format(MAX_ROWS))
    return rows


def expand_paste(paste: Operation, study: Study, document: Document, notices: list[str]) -> Iterator[Operation]:
    """The block's cells as typing, rightwards and downwards from the cell pasted into."""
    table, (_sheet, block, field) = pasted_table(paste.text), declared(paste.key, study)
    if isinstance(block, Rows) and block.read_pasted and (read := block.read_pasted(paste.text, table)):
        notices += read[1]
        yield from _replace_rows(paste, block, read[0], document)
        return
    fields = [each for each in getattr(block, "fields", ()) if each.when(study)]
    onward = fields[fields.index(field) :] if field in fields else [field]
    inputs = [each.key for each in onward if isinstance(each, Input)]
    if isinstance(block, Rows):
        table = [row for row in table if any(text.strip() for text in row)]
        ids = [row["id"] for row in get(document, block.key)]
        ids = ids[ids.index(paste.key.split(".")[-2]) :]
        for number in range(len(ids), len(table)):
            ids.append(f"p{paste.id}{number}")
            yield Operation(op="put", key=f"{block.key}.{ids[-1]}", value={})
        targets = [[key.replace("*", row_id) for key in inputs] for row_id in ids]
    else:
        # Months and lines run down the page, but often across in the user's own spreadsheet.
        if table and len(table[0]) > max(len(table), len(onward) if isinstance(block, Months) else 1):
            table = [list(column) for column in zip(*table, strict=False)]
        months = range(int(paste.key.rpartition(".")[2]), 12) if isinstance(block, Months) else None
        targets = [[f"{key}.{month}" for key in inputs] for month in months] if months else [[key] for key in inputs]
    mark, placed = decimal_mark(text for row in table for text in row), 0
    for keys, texts in zip(targets, table, strict=False):
        for key, text in zip(keys, texts, strict=False):
            if text.strip():
                placed += 1
                yield paste.model_copy(update={"op": "type", "key": key, "text": text, "mark": mark})
    if left := sum(bool(text.strip()) for row in table for text in row) - placed:
        notices.append(_("{} pasted values had no input cell to go to and were left out.").format(left))


def _replace_rows(paste: Operation, block: Rows, rows: list[dict[str, Any]], document: Document) -> Iterator[Operation]:
    ids = [row["id"] for row in get(document, block.key)]
    start = ids.index(paste.key.split(".")[-2])
    for row_id in ids[start : start + len(rows)]:
        yield Operation(op="put", key=f"{block.key}.{row_id}")
    for number, row in enumerate(rows):
        yield Operation(
            op="put", key=f"{block.key}.p{paste.id}{number}", value=row, index=min(start + number, MAX_ROWS)
        )
