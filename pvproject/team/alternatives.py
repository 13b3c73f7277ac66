"""Branching a project, and comparing it with others."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from pvproject.charts.svg import svg
from pvproject.downloads import download
from pvproject.languages import stored
from pvproject.projects.access import projects_of
from pvproject.projects.forms import typed
from pvproject.projects.models import Project, Role
from pvproject.projects.refusals import Refusal
from pvproject.projects.searching import matching
from pvproject.projects.storage import store
from pvproject.projects.throttling.rate_limits import spend
from pvproject.report.analysis.comparison import MOST, Comparison, ticked
from pvproject.sheets.edits.actions import redirect_back
from pvproject.sheets.edits.following import MOST_GENERATIONS, follow_original, originals_of
from pvproject.sheets.edits.handover import warn_of_drafts_left_behind
from pvproject.sheets.edits.workspace import Workspace
from pvproject.workbook.comparison import comparison_workbook

OFFERED = 12


@require_POST
def branch(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Unlike a copy, an alternative has the same owner and members as the project, and follows it."""
    space = Workspace.open(request, project_id, Role.EDITOR)
    if len(originals_of(space.project)) >= MOST_GENERATIONS:
        words = _("Alternatives of alternatives go {most} deep at most. Branch an earlier one.")
        raise Refusal(words.format(most=MOST_GENERATIONS))
    spend(request, "create")
    source = space.project
    name = typed(request.POST, "name") or stored("{name} (alternative)").format(name=space.project.name[:180])
    study = space.study().model_copy(update={"name": name})
    warn_of_drafts_left_behind(space)
    return redirect(
        store.create(
            request, study, stored("Branched from “{name}”").format(name=source.name or source), alternative_to=source
        )
    )


@require_safe
def compare(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.VIEWER)
    project = space.project
    others = projects_of(request).exclude(id=project.id).only("name", "family").order_by("-updated")
    family = list(others.filter(family=project.family)[:OFFERED])
    chosen = ticked(request.GET) if request.GET else [each.id for each in family[: MOST - 1]]
    comparison = Comparison.of(space, chosen)
    if "xlsx" in request.GET:
        spend(request, "export")
        return download(comparison_workbook(comparison), _("{name} compared").format(name=comparison.names[0]), "xlsx")
    search = typed(request.GET, "q")
    found = matching(others, search)[:OFFERED]
    context = {
        "space": space,
        "project": project,
        "comparison": comparison,
        "charts": [(chart, svg(chart, _("Cumulative cash flow"), space.numbers)) for chart in comparison.charts],
        "offered": list(dict.fromkeys([*(each.project for each in comparison.spaces[1:]), *family, *found])),
        "chosen": chosen,
        "search": search,
    }
    return render(request, "team/compare.html", context)


@require_POST
def put_back(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """One cell takes the original's value, and follows it again."""
    space, key = Workspace.open(request, project_id, Role.EDITOR), typed(request.POST, "key")
    spend(request, "edit")
    standing = follow_original(space.project, key, space.author)
    if standing.is_paused:
        raise Refusal(_("An alternative follows its original only while the same people may edit both."), 409)
    if set(standing.refused) - set(space.standing.refused):
        messages.error(request, _("The original's value does not fit this alternative's other cells or currency."))
    return redirect_back(space)


@require_POST
def stop_following(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.EDITOR)
    Project.objects.filter(id=project_id).update(original=None, followed={}, pinned=[])
    return redirect_back(space)
