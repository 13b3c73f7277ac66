"""The first page, and starting a project from it."""

from dataclasses import replace
from functools import cache
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from engine import Study
from pvproject.languages import stored
from pvproject.languages.catalogues import language
from pvproject.library import examples
from pvproject.number_format import NumberFormat
from pvproject.projects.firms import invitations, item_for, library_of
from pvproject.projects.forms import typed
from pvproject.projects.models import ItemKind
from pvproject.projects.refusals import Refusal
from pvproject.projects.storage import store
from pvproject.projects.throttling.rate_limits import spend
from pvproject.resource.tools.best_climate import best_climate
from pvproject.starting import listing
from pvproject.starting.form import StartForm, local_rates_of, towns_offered
from pvproject.starting.from_template import TemplateForm
from pvproject.starting.jobs import JOBS


@cache
def example_cards() -> list[dict[str, Any]]:
    studies = {slug: examples.example(slug) for slug in examples.EXAMPLES}
    return [
        {"slug": slug, "text": examples.EXAMPLES[slug], **store.evaluated_headline(study)}
        for slug, study in studies.items()
    ]


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if "inflation" in request.GET:
        return _rate_notes(request)
    form = StartForm(JOBS["house"], QueryDict(), NumberFormat.of(request))
    templates = [(item, JOBS[item.job]) for item in library_of(request).filter(kind=ItemKind.TEMPLATE)]
    context = {"form": form, "cards": example_cards(), "templates": templates, "invitations": invitations(request)}
    return render(request, "projects/home.html", listing.listed(request) | context)


@require_safe
def towns(request: HttpRequest) -> HttpResponse:
    text = typed(request.GET, "town")
    return render(request, "starting/towns.html", {"text": text, "towns": towns_offered(text)})


def _rate_notes(request: HttpRequest) -> HttpResponse:
    """What is proposed for the rates that go with a currency, and their real values."""
    job = JOBS.get(request.GET.get("kind", ""), JOBS["house"])
    rates = local_rates_of(job, request.GET, NumberFormat.of(request))
    return render(request, "finance/rate_notes.html", {"local_rates": rates})


@require_http_methods(["GET", "POST"])
def create(request: HttpRequest) -> HttpResponse:
    if request.method == "GET":  # a form that is shown again leaves this address in the browser
        return redirect("home")
    slug, kind = request.POST.get("example", ""), request.POST.get("kind", "")
    if slug in examples.EXAMPLES:
        spend(request, "create")
        study = _in_users_language(examples.example(slug))
        return redirect("sheet", store.create(request, study, stored("Created the project")).id, "energy")
    if not (job := JOBS.get(kind)):
        raise Refusal(_("Choose a job or an example."))
    return _start(request, StartForm(job, request.POST, NumberFormat.of(request)), stored("Created the project"))


@require_http_methods(["GET", "POST"])
def from_template(request: HttpRequest, item_id: UUID) -> HttpResponse:
    item = item_for(request, item_id, ItemKind.TEMPLATE)
    form = TemplateForm(JOBS[item.job], request.POST, NumberFormat.of(request), item=item)
    if request.method == "GET":
        return render(request, "starting/again.html", {"form": form})
    return _start(request, form, stored("Created from the template “{name}”").format(name=item.name))


def _in_users_language(study: Study) -> Study:
    return study.with_inputs({"report.language": language()})


def _start(request: HttpRequest, form: StartForm, event: str) -> HttpResponse:
    if not form.is_valid() or form.place is None:
        return render(request, "starting/again.html", {"form": form}, status=400)
    spend(request, "create")
    place = form.place
    found = best_climate(place.latitude_deg, place.longitude_deg)
    climate = replace(found.climate, rain_mm=form.rain_mm or found.climate.rain_mm)
    if form.job.needs_rain and climate.rain_mm is None:
        form.ask_for_rain()
        return render(request, "starting/again.html", {"form": form}, status=400)
    started = form.started(place, climate)
    words = started.in_words(form.numbers)
    if started.objection and "anyway" not in request.POST:
        return render(request, "starting/again.html", {"form": form, "objection": words})
    project = store.create(request, _in_users_language(started.study), event)
    if found.failure and climate.is_built_in:
        messages.warning(request, _("The climate was not looked up. {reason}.").format(reason=found.failure))
    if words:
        messages.warning(request, words)
    return redirect("sheet", project.id, "energy")
