"""The page on which an owner takes or leaves the corrections that a project's stored values hold back."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from engine import Study
from pvproject.languages import stored
from pvproject.projects.models import Role, Upgrade
from pvproject.projects.throttling.rate_limits import spend
from pvproject.report.analysis.rounding import Rounding
from pvproject.sheets.declaring.registry import sheet_of
from pvproject.sheets.edits.actions import redirect_back
from pvproject.sheets.edits.workspace import Workspace
from pvproject.upgrades.corrections import held_back
from pvproject.upgrades.effects import npv_of, pending, signed, what_moved


def corrections(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.OWNER)
    if request.method == "POST":
        return _answer(space)
    spend(request, "search")
    upgrade = pending(space.project)
    context = {"space": space, "project": space.project, "offers": _offers(space)}
    return render(request, "upgrades/page.html", context | {"moved": upgrade and what_moved(upgrade, space.numbers)})


def _offers(space: Workspace) -> list[dict[str, Any]]:
    """Each with what it alone does to the NPV."""
    study = space.study()
    npv, rounding = npv_of(study), Rounding(space.numbers, study.finance.currency)
    offers = []
    for key, correction in held_back(study).items():
        corrected = npv_of(study.with_inputs(correction.inputs)) if correction.inputs else None
        effect = "" if npv is None or corrected is None else signed(corrected - npv, rounding)
        offers.append({"key": key, "correction": correction, "effect": effect, "slug": sheet_of(key, study).slug})
    return offers


def _answer(space: Workspace) -> HttpResponse:
    """Whatever is taken, the owner has now been told."""
    if taken := space.request.POST.getlist("take"):
        spend(space.request, "edit")
        space.replace(lambda: _corrected(space.study(), taken), stored("Took the corrected assumptions"))
    Upgrade.objects.filter(project=space.project).delete()
    return redirect_back(space)


def _corrected(study: Study, taken: list[str]) -> Study:
    chosen = [correction for key, correction in held_back(study).items() if key in taken]
    return study.with_inputs({key: value for correction in chosen for key, value in correction.inputs.items()})
