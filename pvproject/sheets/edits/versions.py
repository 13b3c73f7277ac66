"""Writing a project's next version, with who last changed each cell."""

from collections.abc import Callable
from typing import Any

from django.db import transaction

from pvproject.projects.document import Document, changes, get, has, is_sample
from pvproject.projects.models import Project
from pvproject.projects.storage import store
from pvproject.sheets.declaring.operations import CURRENCY, Operation
from pvproject.sheets.declaring.state import State
from pvproject.sheets.edits.amounts import drafts_with_currency
from pvproject.sheets.edits.last_changes import LastChanges


def save_version(
    read: Project,
    before: Document,
    state: State,
    causes: dict[str, Operation],
    author: str,
    event: str = "",
    also: Callable[[], Any] | None = None,
) -> bool:
    """False, with nothing written, if the project is no longer the one that `state` was worked out from."""
    keys = [change.key for change in changes(before, state.document)]
    if read.document["finance"]["currency"] != state.study.finance.currency:
        keys.append(CURRENCY)
    keys += [key for key in {*read.drafts, *state.drafts} if read.drafts.get(key) != state.drafts.get(key)]
    touched = LastChanges(read.touched).after(keys, causes, read.version + 1, author, state.document)
    values = store.headline(state.study, state.results) | {"drafts": state.drafts, "touched": touched}
    with transaction.atomic():
        is_saved = store.save(read, state.document, values, author, event)
        if is_saved and also:
            also()
    return is_saved


def drafts_that_stay(drafts: dict[str, Any], before: Document, after: Document) -> dict[str, Any]:
    """Those whose cell is as it was, or has only moved from one sample to another."""
    kept = {
        key: draft
        for key, draft in drafts.items()
        if has(after, key)
        if get(after, key) == get(before, key) or (is_sample(before, key) and is_sample(after, key))
    }
    currency = before["finance"]["currency"]
    return kept if after["finance"]["currency"] == currency else drafts_with_currency(kept, currency, after)
