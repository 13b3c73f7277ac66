"""What the dialogs beside the sheets share."""

import json
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _

from engine import Study
from engine.readers import MAX_FILE_BYTES, NeedsChoice, ReadError, Unusable
from engine.study import Currency
from pvproject.number_format import NumberFormat
from pvproject.projects.document import Document, blank_row
from pvproject.sheets.declaring.cells import input_text
from pvproject.sheets.declaring.layout import Input
from pvproject.sheets.declaring.registry import declared
from pvproject.sheets.declaring.state import filled


def puts(values: dict[str, Any], priced_in: Study | None = None) -> str:
    """For a button's `data-ops`: it sets these values as one edit, which can be undone.

    Amounts that a tool has worked out name the study that they came from, which may be newer than the page.
    """
    stamp = {"currency": Currency.of(priced_in.finance).model_dump()} if priced_in else {}
    return json.dumps([{"op": "put", "key": key, "value": value} | stamp for key, value in values.items()])


def rows_shown(list_key: str, rows: list[Document], study: Study, numbers: NumberFormat) -> dict[str, Any]:
    """For a preview's template: rows that were read, as the sheet's list would show them, with their names first."""
    block = declared(f"{list_key}.*.name", study)[1]
    columns = [each for each in getattr(block, "fields", ()) if isinstance(each, Input) and each.when(study)]
    columns.sort(key=lambda each: each.name != "name")
    blank = blank_row(list_key)
    return {
        "heads": [heading(each, study) for each in columns],
        "rows": [[input_text(each, (blank | row)[each.name], study, numbers) for each in columns] for row in rows],
    }


def heading(column: Input, study: Study) -> str:
    return f"{column.label}, {filled(column.unit, study)}" if column.unit else str(column.label)


def uploaded(request: HttpRequest) -> bytes:
    """The file that was chosen, else the text that was pasted."""
    if file := request.FILES.get("file"):
        return file.read(MAX_FILE_BYTES + 1)
    text = request.POST.get("text", "")
    if not text.strip():
        raise ReadError(_("Choose a file or paste a table"))
    return text.encode(errors="replace")


def why_unread(error: ReadError) -> dict[str, Any]:
    """For a preview's template: the reason, and any question whose answer would settle it."""
    choices = {"options": error.options, "grid": error.grid} if isinstance(error, Unusable) else {"options": []}
    return {"error": error.message, "is_question": isinstance(error, NeedsChoice)} | choices
