"""What an edit brings with it: assumptions, cells that must change too, and samples. The user is told of each."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from engine import Study
from engine.study import ORIGIN, schema
from pvproject.library.lump_sums import is_free_to_resize
from pvproject.library.other_job import for_new_application, for_new_name, for_unpriced_parts, own_parts
from pvproject.library.sample_rules import may_move_samples, samples_for
from pvproject.projects import last_search
from pvproject.projects.assumptions import assumptions
from pvproject.projects.document import changes, get, is_sample
from pvproject.sheets.declaring.registry import is_shown
from pvproject.sheets.declaring.wording import Wording

if TYPE_CHECKING:
    from pvproject.sheets.edits.applying import Edit


def follow(edit: "Edit", values: Mapping[str, Any], typed: set[str]) -> None:
    """What must change with an edit. A figure that goes because of it does not go without a word."""
    wording = Wording(edit.study, edit.document, edit.numbers)
    gone = [key for key, value in values.items() if _replaces_figure(wording, key, value)]
    old = Wording(Study.without_series(edit.start), edit.start, edit.numbers) if gone else wording
    edit.set_along(values)
    for key in gone:
        words = _("This also changed “{label}”, which was {old}")
        words = words.format(label=wording.label(key), old=old.value(key, get(wording.document, key)))
        if key in edit.last_changes.stored:  # someone has set it, so they are told in a way that they cannot miss
            edit.notices.append(_("{remark}. Ctrl+Z takes both back.").format(remark=words))
        elif typed:
            _tell_beside(edit, min(typed), words)


def assume(edit: "Edit", typed: set[str]) -> None:
    found = assumptions(edit.start, edit.document, edit.study, typed)
    found = [each for each in found if each.key not in edit.causes]
    edit.set_along({each.key: each.value for each in found})
    edit.readings.update({each.cause: each.words for each in found})
    is_repriced = any(key.startswith("costs.initial") for key in edit.causes)
    for key in () if is_repriced else edit.causes.keys() - edit.drafts.keys():
        if is_free_to_resize(edit.study, key):
            _tell_beside(edit, key, _("The price has not changed: it is a lump sum. Check that it is for this size"))


def disown_typed_samples(edit: "Edit") -> None:
    """A figure that is typed is the user's own, even if it is the one that we had given."""
    typed = [key for key, cause in edit.causes.items() if cause.op == "type" and key not in edit.drafts]
    edit.set_along({key + ORIGIN: None for key in typed if is_sample(edit.document, key)})


def follow_with_samples(edit: "Edit", typed: set[str]) -> None:
    """What the edit itself sets stays, so that it can be one which takes another back."""
    if not may_move_samples(edit.study, edit.causes) and last_search.KEY not in edit.causes:
        return
    own, as_edited = {key.partition(ORIGIN)[0] for key in edit.causes}, edit.document
    staying, is_same_kind = own | edit.drafts.keys(), edit.study.application == edit.first_study.application

    def set_others(values: Mapping[str, Any]) -> None:
        edit.set_along({key: value for key, value in values.items() if key not in own})

    if "application" in typed and not is_same_kind:
        theirs = staying | {key for key in edit.last_changes.typed if not is_sample(edit.document, key)}
        set_others(parts := own_parts(edit.study, theirs))
        set_others(for_new_application(edit.first_study, edit.study, theirs | parts.keys()))
        set_others(for_unpriced_parts(edit.study) if parts else {})
    set_others(for_new_name(edit.first_study, edit.study))
    edit.set_along(samples_for(edit.study, edit.first_study if is_same_kind else None, stays=staying.__contains__))
    moved = [each for each in changes(as_edited, edit.document) if ORIGIN not in each.key]
    words = _("Our samples followed this change, and your own figures stayed")
    if moved and typed and is_same_kind:
        first = next((each for each in moved if each.key.startswith("costs.")), moved[0])
        wording = Wording(edit.study, edit.document, edit.numbers)
        old, new = (wording.value(first.key, value) for value in (first.old, first.new))
        instance = _("For one, “{label}” went from {old} to {new}")
        _tell_beside(edit, min(typed), words)
        _tell_beside(edit, min(typed), instance.format(label=wording.label(first.key), old=old, new=new))
    elif moved or (last_search.KEY in own and any(key.endswith(ORIGIN) for key in edit.causes)):
        edit.notices.append(_("{remark}. Ctrl+Z takes both back.").format(remark=words))


def _tell_beside(edit: "Edit", key: str, words: str) -> None:
    edit.readings[key] = ". ".join(filter(None, [edit.readings.get(key), words]))


def _replaces_figure(wording: Wording, key: str, value: Any) -> bool:
    try:
        old, is_in_view = get(wording.document, key), is_shown(key, wording.study)
    except KeyError:
        return False
    return is_in_view and type(old) is float and old not in (value, schema().spec(key).default)
