"""Showing a sheet, and the edit that recalculates and saves it."""

import json
from contextlib import suppress
from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_POST, require_safe

from engine.deadline import OutOfTime
from engine.study import Currency
from pvproject.projects.models import Role
from pvproject.projects.storage import store
from pvproject.projects.throttling import lanes
from pvproject.projects.throttling.rate_limits import spend
from pvproject.projects.throttling.time_limits import PAGE_S, briefly, may_be_slow
from pvproject.sheets.declaring.layout import Panel, Sheet
from pvproject.sheets.declaring.lines import Table
from pvproject.sheets.declaring.operations import read_operations
from pvproject.sheets.declaring.registry import declared, in_tab_order, is_shown, sheet_of, sheets
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.wording import Wording
from pvproject.sheets.edits import unsaved
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.rendering.best_design import resize_note
from pvproject.sheets.rendering.block_html import BlockHtml
from pvproject.sheets.rendering.headline import headline
from pvproject.sheets.rendering.method_note import method_note
from pvproject.sheets.rendering.missing_prices import prices_to_ask_for
from pvproject.sheets.rendering.page import page_tables


@require_safe
def first_sheet(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.SUMMARY)
    project = space.project
    if not space.is_member:
        return redirect("summary", project.id)
    has_sites = store.current_document(project.document)["programme"]["sites"]
    return redirect("sheet", project.id, "programme" if has_sites else "energy")


@require_safe
@ensure_csrf_cookie
def sheet(request: HttpRequest, project_id: UUID, slug: str) -> HttpResponse:
    """The page, or with `since`, its live part if the study has changed elsewhere."""
    space, since = Workspace.open(request, project_id), request.GET.get("since")
    if since == space.stamp:
        return HttpResponse(status=204)
    shown, state = _sheet(slug), space.state()
    if since is None:
        # Blocks that are not ready in time are fetched by the page.
        with suppress(OutOfTime), briefly(PAGE_S / 2):
            state = shown.with_extra_results(state)
    return render(request, "sheets/page.html" if since is None else shown.template, _context(space, shown, state))


@require_safe
@may_be_slow
def slow_blocks(request: HttpRequest, project_id: UUID, slug: str) -> HttpResponse:
    """The blocks that the live part leaves out, because they rest on the sheet's slow results."""
    space, shown = Workspace.open(request, project_id), _sheet(slug)
    spend(request, "edit")
    state = shown.with_extra_results(space.state())
    blocks = [each for each in _blocks(space, shown, state) if each.table.block.is_slow]
    return render(request, "sheets/blocks.html", {"blocks": blocks})


@require_POST
def edit(request: HttpRequest, project_id: UUID, slug: str) -> HttpResponse:
    lanes.EDITS.enter()  # before the project is read, so that it is read as the edits ahead have left it
    space, shown = Workspace.open(request, project_id), _sheet(slug)
    spend(request, "edit")
    state, done = space.apply(read_operations(request.POST.get("ops", "")))
    outcome = {
        "undo": json.dumps(done.undo()),
        "method_note": method_note(state.study, was_switched=state.study.method != done.before["method"]),
        "notices": done.notices,
        "questions": done.questions,
        "refusals": unsaved.refusals(done),
        "conflicts": unsaved.conflicts(done, space.project.version),
        "unconverted": unsaved.unconverted(done),
    }
    return render(request, shown.template, _context(space, shown, state) | outcome)


def _sheet(slug: str) -> Sheet:
    if slug not in sheets():
        raise Http404
    return sheets()[slug]


def _blocks(space: Workspace, shown: Sheet, state: State) -> list[BlockHtml]:
    def fetched_from(table: Table) -> str:
        if isinstance(table.block, Panel):
            return reverse(table.block.route, args=[space.project.id])
        return reverse("slow_blocks", args=[space.project.id, shown.slug]) if table.is_awaited else ""

    return [BlockHtml(table, state, fetched_from=fetched_from(table)) for table in page_tables(shown, state)]


def _context(space: Workspace, shown: Sheet, state: State) -> dict[str, Any]:
    blocks = _blocks(space, shown, state)
    wording = Wording(state.study, state.document, state.numbers)
    return {
        "space": space,
        "project": space.project,
        "state": state,
        "currency": Currency.of(state.study.finance).model_dump_json(),
        "missing_prices": prices_to_ask_for(state.study, state.evaluation.missing_prices.keys),
        "sheet": shown,
        "tabs": _tabs(state, shown),
        "headline": headline(state),
        "method_note": method_note(state.study, was_switched=False),
        "resize_note": resize_note(state),
        "out_of_date": space.authors_draft(),
        "places": {
            place: [each for each in blocks if each.table.block.place == place] for place in ("main", "side", "wide")
        },
        "unusable": [
            {"key": key, "label": wording.label(key), "slug": declared(key, state.study)[0].slug}
            for key in state.drafts
            if is_shown(key, state.study)
        ],
    }


def _tabs(state: State, shown: Sheet) -> list[tuple[Sheet, list[str]]]:
    """Each sheet with its warnings, since the headline results rest on them all."""
    found: dict[str, list[str]] = {slug: [] for slug in sheets()}
    for key, messages in state.warnings.items():
        found[sheet_of(key, state.study).slug] += messages
    return [
        (sheet, found[sheet.slug]) for sheet in in_tab_order(state.study) if sheet.when(state.study) or sheet is shown
    ]
