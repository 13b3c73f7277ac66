"""Telling an edit's author what was not saved, with what they typed."""

import json
from typing import Any

from django.utils.translation import gettext as _

from engine.readers import ReadError
from engine.study import ORIGIN, Currency
from pvproject.phrases import quoted, with_semicolons
from pvproject.projects.document import get
from pvproject.sheets.declaring.operations import Operation
from pvproject.sheets.declaring.wording import Wording
from pvproject.sheets.edits.applying import Edit

QUOTED_LENGTH = 200


def refusals(edit: Edit) -> list[str]:
    found = list(dict.fromkeys(edit.refusals))
    texts = ", ".join(quoted(each.text[:QUOTED_LENGTH] or each.key) for each in edit.homeless.values())
    if len(edit.homeless) == 1:
        found.append(_("{inputs} was not saved: its cell is no longer there.").format(inputs=texts))
    elif edit.homeless:
        found.append(_("{inputs} were not saved: their cells are no longer there.").format(inputs=texts))
    return found


def conflicts(edit: Edit, version: int) -> list[dict[str, Any]]:
    """Each with both values, and the operation that keeps the author's own over this version's."""
    wording, found = Wording(edit.study, edit.document, edit.numbers), []
    for mine in edit.conflicts.values():
        # Typed text stays in the currency that it was typed in. A ready value has been converted already.
        currency = mine.currency if mine.op == "type" and mine.currency else edit.currency
        asked = {"who": edit.last_changes.changed_by(mine)[0], "keep": _again(edit, mine, currency, version)}
        found.append(_question(wording, mine, currency) | asked | _both_values(edit, wording, mine))
    return found


def unconverted(edit: Edit) -> list[dict[str, Any]]:
    """Each amount whose currency has no known rate, and the currencies that its author may say it is in."""
    wording, own, found = Wording(edit.study, edit.document, edit.numbers), edit.currency, []
    for mine in edit.unconverted.values():
        choices = [own] if mine.currency else [*(Currency(name=name) for name in list(own.earlier())[:1]), own]
        asked = {
            "text": mine.text[:QUOTED_LENGTH] if mine.op == "type" else _figures(mine.value),
            "was_in": mine.currency and mine.currency.name,
            "choices": [(each.name, _again(edit, mine, each, mine.seen)) for each in choices],
        }
        found.append(_question(wording, mine, mine.currency) | asked)
    return found


def _figures(value: Any) -> str:
    shown = [value]
    if isinstance(value, dict):
        shown = [each for name, each in value.items() if name != "id" and not name.endswith(ORIGIN)]
    return with_semicolons(str(each) for each in shown if each not in (None, ""))[:QUOTED_LENGTH]


def _question(wording: Wording, mine: Operation, currency: Currency | None) -> dict[str, Any]:
    return {
        "key": mine.key,
        "label": wording.label(mine.key),
        "seen": mine.seen,
        "typed": mine.text if mine.op == "type" else None,
        "currency": currency.model_dump_json() if currency else "",
    }


def _again(edit: Edit, mine: Operation, currency: Currency, seen: int | None) -> str:
    if mine.op == "type":
        again: dict[str, Any] = {"op": "type", "text": mine.text, "mark": mine.mark or edit.numbers.mark}
    else:
        again = {"op": "put", "value": mine.value, "index": mine.index}
    return json.dumps([again | {"key": mine.key, "seen": seen, "currency": currency.model_dump()}])


def _both_values(edit: Edit, wording: Wording, mine: Operation) -> dict[str, str]:
    key = mine.key
    try:
        theirs = get(edit.document, key)
        if isinstance(theirs, dict):  # a whole row has no one value to quote
            return {}
        return {
            "theirs": quoted(edit.drafts[key]["text"]) if key in edit.drafts else wording.value(key, theirs),
            "mine": quoted(mine.text) if isinstance(mine.value, ReadError) else wording.value(key, mine.value),
        }
    except (KeyError, TypeError):
        return {}
