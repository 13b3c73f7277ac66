"""The Summary, and the printable report that starts with it."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from engine.programme import ProgrammeResults
from engine.study import Currency
from pvproject.background.asking import Unfinished
from pvproject.images import PictureError
from pvproject.languages.catalogues import speaking
from pvproject.programme.views import waiting_page
from pvproject.programme.work import programme_of
from pvproject.projects.access import project_for
from pvproject.projects.firms import firm_of
from pvproject.projects.models import Role
from pvproject.projects.refusals import Refusal
from pvproject.projects.storage import series, store
from pvproject.projects.throttling.rate_limits import spend
from pvproject.projects.throttling.time_limits import SLOWLY, may_be_slow
from pvproject.report import own_words
from pvproject.report.analysis.facts import Facts
from pvproject.report.pages import alternatives
from pvproject.report.pages.photo import MAX_BYTES, photo_from, photo_of
from pvproject.report.pages.what_ifs import Trial
from pvproject.report.pages.whole import Report, Summary, usually_has_appendix
from pvproject.report.prose.price_sources import days_entered
from pvproject.sheets.declaring.operations import Operation
from pvproject.sheets.declaring.registry import for_handover, in_tab_order, state_of
from pvproject.sheets.declaring.wording import describe
from pvproject.sheets.edits.handover import Handover, named_study, unsigned
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.views import sheet

OFFERED = 20


@require_safe
@may_be_slow
def summary(request: HttpRequest, project_id: UUID) -> HttpResponse:
    if "since" in request.GET:  # the page asks whether a colleague has changed the words
        return sheet(request, project_id, own_words.SHEET.slug)
    space = Workspace.open(request, project_id, Role.SUMMARY)
    spend(request, "edit")
    trial = trial_of(space)
    programme = programme_of(space, trial.study() if trial.moved else None)
    if isinstance(programme, Unfinished):
        return waiting_page(space, programme)
    with speaking(space.report_language):
        facts = trial.facts()
        # An hourly study's risk takes many lives to run, so the page shows the verdict and then asks for the rest.
        wants_all = "HX-Request" in request.headers or SLOWLY in request.GET
        rest_follows = facts.study.method == "hourly" and not programme and not wants_all
        found = _summary(space, trial, facts, programme, rest_follows)
        context = _context(space, trial, found) | {"rest_follows": rest_follows}
    if space.sees_sheets:
        context["sheets"] = [each for each in in_tab_order(facts.study) if each.when(facts.study)]
    if space.can_edit:
        currency = Currency.of(facts.study.finance).model_dump_json()
        context |= {
            "sheet": own_words.SHEET,
            "state": replace(facts.state, drafts=space.drafts, numbers=space.numbers),
            "currency": currency,
        }
    if labels := space.labels_of(space.drafts):
        context["out_of_date"] = _("The results are out of date. First correct {inputs}.").format(inputs=labels)
    if space.role == Role.OWNER and not programme:
        shown = list(alternatives.shown(space.project).only("name"))
        offered = alternatives.candidates(space.project).only("name").order_by("-updated")[:OFFERED]
        context |= {"shown": shown, "offered": list(dict.fromkeys([*shown, *offered]))}
    return render(request, "report/summary_page.html", context)


@require_safe
def report(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id)
    trial = trial_of(space)
    found = report_of(space, trial)
    if isinstance(found, Unfinished):
        return waiting_page(space, found)
    return render(request, "report/report.html", _context(space, trial, found.summary) | {"report": found})


def report_of(space: Workspace, trial: Trial, is_signed: bool = True) -> Report | Unfinished:
    programme = programme_of(space, trial.study() if trial.moved else None)
    if isinstance(programme, Unfinished):
        return programme
    Handover.of(space)  # refuses an editor whose last entry could not be used
    with speaking(space.report_language):
        return _report(space, trial, programme, is_signed)


def _report(space: Workspace, trial: Trial, programme: ProgrammeResults | None, is_signed: bool) -> Report:
    facts, asked = trial.facts(), space.request.GET.get("appendix")
    has_appendix = asked != "no" if asked else usually_has_appendix(facts.study)
    if not is_signed:
        facts = Facts(replace(facts.state, study=unsigned(facts.study)))
    if has_appendix:
        facts = Facts(for_handover(facts.state))
    return Report.of(_summary(space, trial, facts, programme), has_appendix, days_entered(space.project, facts.state))


def trial_of(space: Workspace) -> Trial:
    with speaking(space.report_language):
        return Trial.of(Facts(state_of(named_study(space), numbers=space.numbers)), space.request.GET)


def _summary(
    space: Workspace, trial: Trial, facts: Facts, programme: ProgrammeResults | None, rest_follows: bool = False
) -> Summary:
    """Of the study as the caller is trying it."""
    project, changes = space.project, trial.changes
    found = Summary.verdict_first(facts) if rest_follows else Summary.of(facts, programme)
    if space.what_if:
        changes = describe(store.current_document(project.document), space.document(), numbers=space.numbers) + changes
    return replace(
        found,
        cards=[card for card in found.cards if space.sees_sheets or not card.itemises_costs],
        firm=firm_of(project),
        options=[] if programme or rest_follows else alternatives.options(space.standing, facts, bool(changes)),
        changes=changes,
        out_of_date=space.out_of_date(),
    )


def _context(space: Workspace, trial: Trial, found: Summary) -> dict[str, Any]:
    """What `report/answer.html` and `report/support.html` need."""
    study, say = found.facts.study, found.facts.say
    return vars(found) | {
        "space": space,
        "project": space.project,
        "trial": trial,
        "study": study,
        "say": say,
        "numbers": say.numbers,
    }


@require_safe
def photo(request: HttpRequest, project_id: UUID) -> HttpResponse:
    if jpeg := photo_of(Workspace.open(request, project_id).study()):
        return HttpResponse(jpeg, content_type="image/jpeg")
    raise Http404


@require_POST
def set_photo(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space, file = Workspace.open(request, project_id, Role.EDITOR), request.FILES.get("photo")
    try:
        if "remove" in request.POST:
            space.apply([Operation(op="put", key="series.photo", value=None)])
        elif file:
            spend(request, "upload")
            digest = series.add(space.project, photo_from(file.read(MAX_BYTES + 1)))
            space.apply([Operation(op="put", key="series.photo", value=digest)])
    except PictureError as error:
        messages.error(request, str(error))
        return redirect(f"{reverse('summary', args=[project_id])}?words")
    return redirect(f"{reverse('summary', args=[project_id])}?words#sheet")


@require_POST
@transaction.atomic
def show_alternatives(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Showing is a kind of sharing, so it is the owner's to decide."""
    project, ticked = store.locked(project_for(request, project_id, Role.OWNER)[0]), request.POST.getlist("show")
    chosen = [each for each in alternatives.candidates(project).only("id").order_by("name") if str(each.id) in ticked]
    if len(chosen) > alternatives.MOST_SHOWN:
        raise Refusal(
            _("Up to {most} alternatives can be shown. Go back and untick some.").format(most=alternatives.MOST_SHOWN)
        )
    project.shown_alternatives.all().delete()
    for alternative in chosen:
        project.shown_alternatives.create(alternative=alternative)
    return redirect("summary", project.id)
