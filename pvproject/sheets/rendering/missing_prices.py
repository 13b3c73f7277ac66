"""Asking for the prices that the verdict rests on."""

from django.utils.translation import gettext as _

from engine import Study
from pvproject.number_format import NumberFormat
from pvproject.phrases import with_semicolons
from pvproject.projects.document import by_id, editable
from pvproject.sheets.declaring.registry import sheet_of
from pvproject.sheets.declaring.wording import Wording

MOST_NAMED = 4


def prices_to_ask_for(study: Study, keys: list[str]) -> list[dict[str, str]]:
    """The first few cells, each with its label and its sheet."""
    if not keys:
        return []
    wording, found = Wording(study, editable(study), NumberFormat()), []
    for key in keys[:MOST_NAMED]:
        key = by_id(wording.document, key)
        label = _("Load") if key == "demand.source" else wording.label(key)
        found.append({"key": key, "label": label, "slug": sheet_of(key, study).slug})
    return found


def still_to_enter(study: Study, keys: list[str]) -> str:
    labels = with_semicolons(each["label"] for each in prices_to_ask_for(study, keys))
    return _("Still to be entered: {labels}.").format(labels=labels)
