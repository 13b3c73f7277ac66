"""The worksheets named in the settings, and their inputs by key."""

from functools import cache
from typing import Any

from django.conf import settings
from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy as _

from engine import Study, evaluate
from engine.study import schema
from pvproject.projects.document import editable
from pvproject.sheets.declaring.layout import Block, Input, Months, Section, Sheet
from pvproject.sheets.declaring.state import State

NAME = Input("name", _("Project name"))


@cache
def sheets() -> dict[str, Sheet]:
    return {sheet.slug: sheet for sheet in map(import_string, settings.WORKSHEETS)}


def in_tab_order(study: Study) -> list[Sheet]:
    """A programme comes first, since the other sheets are only of the system that its sites copy."""
    first = "programme" if study.programme.sites else None
    return sorted(sheets().values(), key=lambda sheet: sheet.slug != first)


def sheets_of(study: Study) -> list[Sheet]:
    """Those of its workbook and report."""
    return [sheet for sheet in sheets().values() if sheet.when(study) and sheet.is_handed_over(study)]


def state_of(study: Study, digests: dict[str, str | None] | None = None, **rest: Any) -> State:
    """The study worked out, ready for any of the sheets to be drawn."""
    checks = [sheet.warnings for sheet in sheets().values() if sheet.warnings]
    evaluation = evaluate(study)
    return State(study, editable(study, digests), evaluation, evaluation.to_dict(), checks, **rest)


def for_handover(state: State) -> State:
    """With the slow results of every sheet in its workbook and report, each worked out once."""
    for sheet in sheets_of(state.study):
        state = sheet.with_extra_results(state)
    return state


@cache
def declarations() -> dict[str, list[tuple[Sheet, Block, Input]]]:
    """By key pattern, such as `loads.*.power_w`. A key may be worded differently for each kind of system."""
    first = next(iter(sheets().values()))
    found: dict[str, list[tuple[Sheet, Block, Input]]] = {"name": [(first, Section(_("Project"), [NAME]), NAME)]}
    for sheet in sheets().values():
        for block in sheet.blocks:
            for field in getattr(block, "fields", ()):
                if isinstance(field, Input) and not field.is_repeat:
                    pattern = f"{field.key}.*" if isinstance(block, Months) else field.key
                    found.setdefault(pattern, []).append((sheet, block, field))
    return found


def declared(key: str, study: Study) -> tuple[Sheet, Block, Input]:
    """Where the input stands, preferring where this study shows it. Raises KeyError if nowhere."""
    places = declarations()[schema().pattern(key)]
    return next((place for place in places if place[1].when(study) and place[2].when(study)), places[0])


def is_shown(key: str, study: Study) -> bool:
    _sheet, block, field = declared(key, study)
    return block.when(study) and field.when(study)


def sheet_of(key: str, study: Study) -> Sheet:
    """Where a warning stands: with its cell, column or list, or else with the choice of method."""
    for pattern in (f"{key}.*", f"{key}.*.name"):
        if pattern in declarations():
            return declarations()[pattern][0][0]
    try:
        return declared(key, study)[0]
    except KeyError:
        return declared("method", study)[0]
