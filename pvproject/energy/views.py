"""Work on the Energy Model that is done only when asked for."""

import json
from collections.abc import Generator, Iterator
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from engine import Study, StudyError, evaluate
from engine.deadline import OutOfTime
from engine.results import WEEKS, plain
from engine.search import best_tilts, cheaper_without_genset, layout_for_search, search, spread, spreads, within
from pvproject.charts.svg import svg
from pvproject.downloads import download
from pvproject.energy import year_charts
from pvproject.energy.designs import designs_table, spread_rows
from pvproject.energy.hours_file import hours_csv
from pvproject.energy.resizing import resized
from pvproject.energy.second_opinion import hourly_verdicts
from pvproject.number_format import NumberFormat
from pvproject.phrases import month_names, say
from pvproject.projects import last_search
from pvproject.projects.refusals import TookTooLong
from pvproject.projects.storage import series
from pvproject.projects.throttling.rate_limits import spend
from pvproject.sheets.edits.handover import Handover
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import puts

Search = Generator[float, None, dict[str, Any]]  # its progress, and then what a template shows


def _hourly(space: Workspace) -> Study:
    return space.study().hour_by_hour()


@require_safe
def hours(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space, asked = Workspace.open(request, project_id), request.GET.get("week", "")
    spend(request, "edit")
    study = _hourly(space)
    year = evaluate(study).hours()
    weeks = {str(week): year_charts.day_name(7 * week) for week in range(WEEKS)}
    chart = year_charts.week_chart(study, year, int(asked) if asked in weeks else year.hardest_week)
    context = {
        "weeks": weeks,
        "week": asked,
        "chart": chart,
        "picture": svg(chart, _("A week's power flows"), space.numbers),
        "charge_title": year_charts.store_title(study),
        "charge": year_charts.charge_map(study, year, space.numbers) if year.has_store else "",
    }
    return render(request, "energy/hours.html", context)


@require_safe
def hours_file(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id)
    handover = Handover.of(space)
    text = hours_csv(_hourly(space), space.numbers, handover.caution)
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
    study = _hourly(space)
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


def optimise(request: HttpRequest, project_id: UUID) -> HttpResponseBase:
    """The dialog; then, when it posts back, lines of JSON that tell the progress and end with the answer."""
    space = Workspace.open(request, project_id)
    if request.method != "POST":
        return render(request, "energy/optimise.html")
    spend(request, "search")
    return _streamed(_search(_hourly(space), space.numbers), "energy/designs.html", space)


def resize(request: HttpRequest, project_id: UUID) -> HttpResponseBase:
    """Likewise, but the answer is the best design alone, which the page then applies."""
    space = Workspace.open(request, project_id)
    if request.method != "POST":
        return render(request, "energy/resize.html")
    spend(request, "search")
    return _streamed(resized(_hourly(space)), "energy/resized.html", space)


def _streamed(work: Search, template: str, space: Workspace) -> StreamingHttpResponse:
    shared = {"numbers": space.numbers, "study": _hourly(space)}
    lines = (json.dumps(message) + "\n" for message in _searching(work, template, shared))
    # Compression, or a proxy's buffer, would hold the progress back until the end.
    headers = {"Content-Encoding": "identity", "X-Accel-Buffering": "no"}
    return StreamingHttpResponse(lines, content_type="application/x-ndjson", headers=headers)


def _searching(work: Search, template: str, shared: dict[str, Any]) -> Iterator[dict[str, Any]]:
    try:
        while True:
            yield {"progress": next(work)}
    except StopIteration as done:
        context = done.value
    except StudyError as error:
        context = {
            "error": _("No design can be found: {cause}.").format(cause=say(error.problems[0], shared["numbers"]))
        }
    except OutOfTime:
        context = {"error": TookTooLong()}
    yield {"html": render_to_string(template, context | shared)}


def _search(study: Study, numbers: NumberFormat) -> Search:
    """A hybrid is searched again without its genset. The last step runs the designs through other years."""
    if study.battery.capacity_ah is None and study.battery.capacity_kwh is None:
        study = study.with_inputs({"battery.capacity_kwh": evaluate(study).sizes.battery_kwh})
    steps, alone = 3 if study.is_hybrid else 2, None
    answer = yield from within(search(study), 0, steps)
    if study.is_hybrid:
        alone = yield from within(cheaper_without_genset(study, answer.best), 1, steps)
    study = study.with_inputs(layout_for_search(study))
    designs = [answer.best] if study.has_grid else answer.designs
    rule = {"genset.dispatch": answer.best.inputs.get("genset.dispatch", study.genset.dispatch)}
    varied = yield from within(spreads(study.with_inputs(rule), [design.sizes for design in designs]), steps - 1, steps)
    context = designs_table(study, answer, varied, numbers)
    if alone is None:
        return context
    record = last_search.record(study.with_inputs(alone.inputs), series.digests(study), alone.inputs)
    return context | {"alone": plain(alone) | {"ops": puts(alone.inputs | {last_search.KEY: record})}}
