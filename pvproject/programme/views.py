"""A programme's results, and the dialog that takes its list of sites."""

import secrets
from functools import partial
from typing import Any
from uuid import UUID

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from engine import Study
from engine.programme import ProgrammeResults, design_key
from engine.readers import read_sites
from engine.study import MAX_DESIGNS, MAX_ROWS
from pvproject.background.asking import Unfinished
from pvproject.background.views import share_done
from pvproject.number_format import NumberFormat, significant
from pvproject.programme import findings
from pvproject.programme.climates import why_provisional_at_sites
from pvproject.programme.tables import result_tables
from pvproject.programme.work import forget_failed_look_ups, programme_of
from pvproject.projects.models import Role
from pvproject.projects.refusals import Refusal
from pvproject.projects.throttling.rate_limits import spend
from pvproject.projects.throttling.time_limits import may_be_slow
from pvproject.resource.tools.importing import import_dialog
from pvproject.resource.tools.kept_files import KeptFile
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import puts, rows_shown


def results_context(study: Study, results: ProgrammeResults, numbers: NumberFormat) -> dict[str, Any]:
    """For `programme/findings.html` and `programme/tables.html`."""
    return {
        "verdict": findings.verdict(study, results, numbers),
        "provisional": why_provisional_at_sites(results) if results.totals.systems else "",
        "findings": findings.findings(study, results, numbers),
        "cautions": findings.cautions(study, results, numbers),
        "figures": findings.key_figures(study, results, numbers),
        "questions": findings.questions(study, results, numbers),
        "tables": [(table, table.shown(numbers)) for table in result_tables(study, results)],
    }


def waiting_page(space: Workspace, work: Unfinished) -> HttpResponse:
    """In place of a report or a workbook. The browser asks again until that is ready."""
    if space.request.headers.get("HX-Request"):  # a slider asked, and only a whole page can wait
        return HttpResponseClientRedirect(space.request.get_full_path())
    context = {"project": space.project, "work": work, "share_done": f"{work.share_done:.3f}", "space": space}
    response = render(space.request, "programme/waiting.html", context, status=202)
    if not work.why_stopped:
        response["Refresh"] = "1"
    return response


@require_safe
@may_be_slow
def results(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """The sheet's two panels, or with status 202 the share done so far."""
    space = Workspace.open(request, project_id)
    spend(request, "edit")
    try:
        found = programme_of(space)
    except Refusal as refusal:
        return render(request, "programme/panels.html", {"refusal": refusal})
    context: dict[str, Any] = {"project": space.project, "live": True}
    if isinstance(found, Unfinished):
        if not found.why_stopped:
            return share_done(found.share_done)
        context["work"] = found
    elif found:
        context["may_look_up"] = settings.LOOKUPS and space.can_edit and found.on_built_in_climate
        context |= {"programme": results_context(space.study(), found, space.numbers), "keep_sizes": _keep_sizes(found)}
    return render(request, "programme/panels.html", context)


@require_POST
def look_up_again(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.EDITOR)
    spend(request, "lookup")
    forget_failed_look_ups(space)
    return HttpResponseClientRefresh()


def _keep_sizes(results: ProgrammeResults) -> str:
    values = {
        f"programme.designs.{design.id}.{name}": significant(design.hardest.sizes[name], 12)
        for design in results.designs
        for name in design.found
    }
    return puts(values) if values else ""


@require_http_methods(["GET", "POST"])
@import_dialog("sites")
def import_sites(space: Workspace, file: KeptFile, choices: dict[str, str]) -> dict[str, Any]:
    study, numbers = space.study(), space.numbers
    sites = file.read(partial(read_sites, is_water=study.has_pump), choices)
    designs, warnings = _new_designs(study, sites.rows), []
    if len(study.programme.designs) + len(designs) > MAX_DESIGNS:
        warnings.append(_("The list names more than the {most} standard designs allowed.").format(most=MAX_DESIGNS))
        designs = []
    systems = sum(row["count"] for row in sites.rows)
    return {
        "source": _("A list of sites"),
        "options": sites.options,
        "grid": sites.grid,
        "total": _("Sites: {sites}. Systems in all: {systems}.").format(sites=len(sites.rows), systems=systems),
        "notes": [_("These standard designs will be added: {names}.").format(names=", ".join(designs))] * bool(designs),
        "warnings": [*sites.warnings, *warnings],
        **rows_shown("programme.sites", sites.rows, study, numbers),
        "buttons": _buttons(study, sites.rows, designs),
    }


def _new_designs(study: Study, rows: list[dict[str, Any]]) -> list[str]:
    """Those that the list names and the programme lacks."""
    known = {design_key(design.name) for design in study.programme.designs}
    new: dict[str, str] = {}
    for row in rows:
        if row["design"] and design_key(row["design"]) not in known:
            new.setdefault(design_key(row["design"]), row["design"])
    return list(new.values())


def _buttons(study: Study, rows: list[dict[str, Any]], designs: list[str]) -> dict[str, str]:
    """Each button's edit, by its label."""
    prefix, old = f"s{secrets.token_hex(4)}", study.programme.sites
    added = {f"programme.designs.{prefix}{number}": {"name": name} for number, name in enumerate(designs)}
    added |= {f"programme.sites.{prefix}{number}": row for number, row in enumerate(rows)}
    if not old:
        return {_("Use these sites"): puts(added)}
    buttons = {_("Replace the list"): puts({f"programme.sites.{row.id}": None for row in old} | added)}
    if len(old) + len(rows) <= MAX_ROWS:
        buttons[_("Add to the list")] = puts(added)
    return buttons
