"""Telling an edit's author what was not saved, with what they typed."""

import json
from typing import Any

from django.utils.translation import gettext as _

from engine.readers import ReadError
from pvproject.projects.document import get
from pvproject.sheets.editing import Edit
from pvproject.sheets.operations import Operation
from pvproject.sheets.wording import Wording

QUOTED_LENGTH = 200


def refusals(edit: Edit) -> list[str]:
    found = list(dict.fromkeys(edit.refusals))
    quoted = ", ".join(f"“{each.text[:QUOTED_LENGTH] or each.key}”" for each in edit.homeless.values())
    if len(edit.homeless) == 1:
        found.append(_("{} was not saved: its cell is no longer there.").format(quoted))
    elif edit.homeless:
        found.append(_("{} were not saved: their cells are no longer there.").format(quoted))
    return found


def conflicts(edit: Edit, version: int) -> list[dict[str, Any]]:
    """Each with both values, and the operation that keeps the author's own over this version's."""
    wording, found = Wording(edit.study, edit.document, edit.numbers), []
    for key, mine in edit.conflicts.items():
        if mine.op == "type":
            keep: dict[str, Any] = {"op": "type", "text": mine.text, "mark": mine.mark or edit.numbers.mark}
        else:
            keep = {"op": "put", "value": mine.value}
        conflict = {
            "key": key,
            "label": wording.label(key),
            "who": edit.touches.changed_by(mine)[0],
            "seen": mine.seen,
            "typed": mine.text if mine.op == "type" else None,
            "keep": json.dumps([keep | {"key": key, "seen": version}]),
        }
        found.append(conflict | _both_values(edit, wording, mine))
    return found


def _both_values(edit: Edit, wording: Wording, mine: Operation) -> dict[str, str]:
    key = mine.key
    try:
        theirs = get(edit.document, key)
        if isinstance(theirs, dict):  # a whole row has no one value to quote
            return {}
        return {
            "theirs": f"“{edit.drafts[key]['text']}”" if key in edit.drafts else wording.value(key, theirs),
            "mine": f"“{mine.text}”" if isinstance(mine.value, ReadError) else wording.value(key, mine.value),
        }
    except (KeyError, TypeError):
        return {}
