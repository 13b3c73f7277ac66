"""The dialog that asks about a paste which can be read two ways. Its button sends the paste again with the answers."""

import json
import re
import secrets
from collections import defaultdict
from collections.abc import Iterator
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.dates import MONTHS_3
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from engine.readers import Customers, ReadError, currency_named, read_number
from pvproject.number_format import significant
from pvproject.projects.throttling.rate_limits import spend
from pvproject.resource.customer_blocks import CUSTOMERS
from pvproject.resource.tools.importing import corrections, outcome_of, preview_page
from pvproject.sheets.declaring.layout import Input, Months
from pvproject.sheets.declaring.operations import Operation, read_operations
from pvproject.sheets.edits import amounts
from pvproject.sheets.edits.paste import GOES, PREVIEWED, STAYS, Paste
from pvproject.sheets.edits.pasting import expand_paste
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import heading


@require_POST
def ask_about_paste(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space, form = Workspace.open(request, project_id), request.POST
    spend(request, "edit")
    chosen = corrections(form)
    given: dict[str, Any] = {"op": "paste", "value": chosen | {PREVIEWED: "yes"}}
    given |= {name: form.get(name, "") for name in ("key", "id", "text")}
    [paste] = read_operations(json.dumps([given]))
    if "opening" in form:
        return render(request, "resource/paste.html", {"paste": paste})
    return preview_page(request, outcome_of(lambda: _preview(space, paste, json.dumps([given]))), chosen)


def _preview(space: Workspace, paste: Operation, ops: str) -> dict[str, Any]:
    own = amounts.currency_in(space.document())
    # The edit converts amounts whose headings name one of the project's earlier currencies.
    named = currency_named(amounts.units_in(paste.text), own.name, [own.name, *own.earlier()])
    study = amounts.labelled(space.study(), named if named and named in own.earlier() else own.name)
    try:
        expanded = expand_paste(paste, study, space.document(), space.numbers)
    except ReadError:
        raise
    except (KeyError, ValueError):
        raise ReadError(_("The cell that was pasted into is no longer there")) from None
    return _shown(space, expanded) | {"buttons": {_("Paste this"): ops}}


def customers_preview(space: Workspace, found: Customers) -> dict[str, Any]:
    """A file's list of customers is applied as a paste over the whole table would be."""
    study, document = space.study(), space.document()
    headings = " ".join(str(column.name) for column in found.grid.columns) if found.grid else ""
    own = amounts.currency_in(document)
    currency = amounts.named_in(headings, own, study.finance) or own
    answers: dict[str, Any] = {"rest_of_customers": GOES, "cells_of_customers": STAYS}
    given = Operation(op="put", key="customers.0.name", id=secrets.token_hex(4), currency=currency, value=answers)
    paste = Paste(given, amounts.labelled(study, currency.name), document, space.numbers)
    paste.place(CUSTOMERS, found.rows, 0)
    paste.put("demand.source", "customers")
    paste.options.clear()
    paste.take(found)
    ops = [each.model_dump(include={"op", "key", "value", "index", "currency"}) for each in paste.operations]
    return _shown(space, paste) | {"buttons": {_("Replace the list"): json.dumps(ops)}}


def _shown(space: Workspace, expanded: Paste) -> dict[str, Any]:
    study, block = expanded.study, expanded.block
    lines: dict[str, dict[str, str]] = defaultdict(dict)
    inputs = {each.key: each for each in getattr(block, "fields", ()) if isinstance(each, Input)}
    for key, value in _cells(expanded.operations, study.finance.currency):
        *stem, last = key.split(".")
        line, own_key = (last, ".".join(stem)) if last.isdecimal() else (stem[-1], ".".join([*stem[:-1], "*", last]))
        if (field := inputs.get(own_key)) and value is not None:
            if isinstance(value, str) and field.spec.kind == "number" and re.fullmatch(r"\d+\.\d+", value):
                value = read_number(value, expanded.mark).value / field.scale  # to show it in the user's format
            is_figure = isinstance(value, int | float) and not field.choices
            shown = (
                space.numbers.exact(significant(value * field.scale, 6))
                if is_figure
                else field.options(study).get(value, value)
            )
            lines[line][own_key] = str(shown)
    used = [field for key, field in inputs.items() if any(key in cells for cells in lines.values())]
    is_by_month = isinstance(block, Months)
    return {
        "source": block.title,
        "options": list(expanded.options.values()),
        "grid": expanded.grid,
        "total": _("Rows: {count}.").format(count=len(lines)),
        "warnings": expanded.notices,
        "heads": ["", *(heading(field, study) for field in used)],
        "rows": [
            [MONTHS_3[int(line) + 1].title() if is_by_month else number, *(cells.get(each.key, "") for each in used)]
            for number, (line, cells) in enumerate(lines.items(), 1)
        ],
    }


def _cells(operations: list[Operation], currency: str) -> Iterator[tuple[str, Any]]:
    """Each key that is set, with its text or value, but for what is kept in another currency than the table's."""
    for operation in operations:
        if operation.op == "type":
            yield operation.key, operation.text
        elif isinstance(operation.value, dict | list):
            values = operation.value.items() if isinstance(operation.value, dict) else enumerate(operation.value)
            yield from ((f"{operation.key}.{name}", value) for name, value in values)
        elif operation.currency and operation.currency.name == currency:
            yield operation.key, operation.value
