"""Work on the Energy Model that is done only when asked for."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from engine import evaluate
from engine.results import WEEKS
from engine.search import best_tilts, spread
from pvproject.background.views import start
from pvproject.charts.svg import svg
from pvproject.downloads import download
from pvproject.energy.gensets import RESERVE_COST, reserve_rows
from pvproject.energy.hourly import hourly_verdicts
from pvproject.energy.tools import simulated_year
from pvproject.energy.tools.designs import spread_rows
from pvproject.phrases import month_names
from pvproject.projects.throttling.rate_limits import spend
from pvproject.sheets.edits.handover import Handover
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import puts


@require_safe
def hours(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space, asked = Workspace.open(request, project_id), request.GET.get("week", "")
    spend(request, "edit")
    study = space.study().hour_by_hour()
    year = evaluate(study).hours()
    weeks = {str(week): simulated_year.day_name(7 * week) for week in range(WEEKS)}
    chart = simulated_year.week_chart(study, year, int(asked) if asked in weeks else year.hardest_week)
    context = {
        "weeks": weeks,
        "week": asked,
        "chart": chart,
        "picture": svg(chart, _("A week's power flows"), space.numbers),
        "charge_title": simulated_year.store_title(study),
        "charge": simulated_year.charge_map(study, year, space.numbers) if year.has_store else "",
    }
    return render(request, "energy/hours.html", context)


@require_safe
def hours_file(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id)
    handover = Handover.of(space)
    text = simulated_year.hours_csv(space.study().hour_by_hour(), space.numbers, handover.caution)
    return download(text, _("{name} hours").format(name=handover.title), "csv")


@require_safe
def second_opinion(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id)
    spend(request, "edit")
    return render(request, "energy/second_opinion.html", {"verdicts": hourly_verdicts(space.state())})


@require_POST
def years(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id)
    spend(request, "search")
    study = space.study().hour_by_hour()
    return render(request, "energy/years.html", {"spread": spread_rows(study, spread(study), space.numbers)})


@require_POST
def tilt(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id)
    spend(request, "search")
    labels = {"now": _("Now"), "year": _("Best for the year"), "worst_month": _("Best for the worst month")}
    rows = [
        found
        | {
            "label": labels[name],
            "month": month_names()[found["worst_month"]],
            "ops": puts({"array.slope_deg": found["slope_deg"]}),
        }
        for name, found in best_tilts(space.study()).items()
    ]
    return render(request, "energy/tilt.html", {"rows": rows})


@require_POST
def reserve(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """What the reserve costs takes a second run, so for one genset it is worked out only when asked for."""
    space = Workspace.open(request, project_id)
    spend(request, "search")
    return render(request, "energy/reserve.html", {"title": RESERVE_COST.title, "rows": reserve_rows(space.study())})


def optimise(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """The dialog; then, when it posts back, the search."""
    return _searched(request, project_id, "optimise", _("The best design"))


def resize(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Likewise, but the answer is the best design alone, which the page then applies."""
    return _searched(request, project_id, "resize", _("Resizing"))


def _searched(request: HttpRequest, project_id: UUID, kind: str, title: str) -> HttpResponse:
    space = Workspace.open(request, project_id)
    if request.method == "POST":
        return start(space, kind, space.study().hour_by_hour())
    return render(request, "background/dialog.html", {"title": title})
