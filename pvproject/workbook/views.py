"""The workbook and the study file, as downloads."""

import json
from dataclasses import replace
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from pvproject.background.asking import Unfinished
from pvproject.downloads import download
from pvproject.languages.catalogues import locale, speaking
from pvproject.number_format import NumberFormat
from pvproject.programme.views import waiting_page
from pvproject.programme.work import for_export, programme_of
from pvproject.projects.access import projects_of
from pvproject.projects.firms import firm_of
from pvproject.report.analysis.comparison import Comparison, ticked
from pvproject.report.pages import alternatives
from pvproject.sheets.declaring.registry import state_of
from pvproject.sheets.edits.handover import Handover
from pvproject.sheets.edits.workspace import Workspace
from pvproject.workbook.export import Export
from pvproject.workbook.programme import programme_workbook


@require_safe
def workbook(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id)
    results = programme_of(space)
    if isinstance(results, Unfinished):
        return waiting_page(space, results)
    handover = Handover.of(space)
    origin = "" if handover.is_what_if else project_id.hex
    firm = firm_of(space.project)
    signed = f"{firm.name}\n{firm.contact}".strip() if firm else ""
    with speaking(space.report_language):
        logo, comparison = bytes(firm.logo) if firm else b"", None if results else _comparison(space)
    study = for_export(space, handover.study)
    data = Export(study, origin, handover.caution, results, signed, logo, comparison, space.project).data
    return download(data, handover.title, "xlsx")


def _comparison(space: Workspace) -> Comparison | None:
    """A workbook goes to clients. So unless more is asked for, it has only the results of what the Summary shows."""
    if not space.is_member:
        return None
    if asked := ticked(space.request.GET):
        return Comparison.of(space, asked)
    shown = alternatives.shown(space.project).filter(id__in=projects_of(space.request)).values_list("id", flat=True)
    return replace(Comparison.of(space, list(shown)), shows_inputs=False) if shown else None


@require_safe
def programme(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """A programme's tables alone, without the worksheets."""
    space = Workspace.open(request, project_id)
    results = programme_of(space)
    if results is None:
        return redirect("sheet", project_id, "programme")
    if isinstance(results, Unfinished):
        return waiting_page(space, results)
    handover = Handover.of(space)
    with speaking(space.report_language):
        data = programme_workbook(
            state_of(handover.study, numbers=NumberFormat.usual_in(locale())), results, handover.caution
        )
        return download(data, _("{name} sites").format(name=handover.title), "xlsx")


@require_safe
def study_file(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id)
    handover = Handover.of(space)
    study = for_export(space, handover.study)
    return download(json.dumps(study.to_dict(), ensure_ascii=False), handover.title, "json")
