"""A firm's library: saving a template, a tariff or a price list from a project, and applying one to another."""

from datetime import date
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from engine import Study, StudyError
from engine.readers import ReadError
from engine.study import Currency
from pvproject.finance.consequences import follow_quotes
from pvproject.finance.currency import exchange_rate
from pvproject.finance.samples import prices_that_count
from pvproject.languages import stored
from pvproject.library.examples import job_of
from pvproject.library.lump_sums import is_quoted_sum
from pvproject.library.samples import quoted, with_own_prices_quoted
from pvproject.phrases import say_error
from pvproject.projects import firms, reuse
from pvproject.projects.document import editable, get, put
from pvproject.projects.forms import typed
from pvproject.projects.models import FirmMember, ItemKind, LibraryItem, Role
from pvproject.projects.refusals import Refusal
from pvproject.projects.storage import series
from pvproject.projects.throttling.rate_limits import spend
from pvproject.sheets.declaring.operations import Operation
from pvproject.sheets.declaring.wording import Wording, describe
from pvproject.sheets.edits.amounts import rate_text
from pvproject.sheets.edits.handover import Handover
from pvproject.sheets.edits.workspace import Workspace

MOST_ITEMS = 300
MOST_CHANGES = 200
_TAKEN = {
    ItemKind.TEMPLATE.value: reuse.template_of,
    ItemKind.TARIFF.value: reuse.tariff_of,
    ItemKind.PRICE_LIST.value: reuse.price_list_of,
}


@require_safe
def library(request: HttpRequest) -> HttpResponse:
    if not firms.has_library(request):
        raise Refusal(_("You are signed out."), 401)
    items, member = firms.library_of(request).select_related("author"), firms.membership(request.user.pk)
    return render(
        request, "team/library.html", {"items": [(each, _may_delete(request, member, each)) for each in items]}
    )


def _may_delete(request: HttpRequest, member: FirmMember | None, item: LibraryItem) -> bool:
    return item.author_id == request.user.pk or (member is not None and member.is_owner)


@require_POST
def delete(request: HttpRequest, item_id: UUID) -> HttpResponse:
    item = firms.item_for(request, item_id, *ItemKind.values)
    if not _may_delete(request, firms.membership(request.user.pk), item):
        raise Refusal(_("Only whoever saved it, or an owner of the firm, can delete it."), 403)
    item.delete()
    return redirect("library")


@require_safe
def for_project(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id, Role.EDITOR)
    state, member = space.state(), firms.membership(request.user.pk)
    kinds = [kind for kind in ItemKind if state.study.has_grid or kind != ItemKind.TARIFF]
    context = {
        "project": space.project,
        "has_library": firms.has_library(request),
        "kinds": kinds,
        "items": firms.library_of(request).filter(kind__in=kinds).exclude(kind=ItemKind.TEMPLATE),
        "prices": prices_that_count(state),
        "firm": member and member.firm,
        "today": timezone.localdate(),
    }
    return render(request, "team/project_library.html", context)


def _day(data: QueryDict) -> date:
    try:
        day = date.fromisoformat(typed(data, "date") or timezone.localdate().isoformat())
    except ValueError:
        day = date.min
    if not 1900 <= day.year < 2200:
        raise Refusal(_("The prices' date was not understood. Go back and choose a day."))
    return day


@require_POST
def save(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space, kind = Workspace.open(request, project_id, Role.EDITOR), request.POST.get("kind", "")
    name, day = typed(request.POST, "name"), _day(request.POST)
    if not firms.has_library(request):
        raise Refusal(_("You are signed out."), 401)
    if kind not in _TAKEN or not name:
        raise Refusal(_("Go back, choose what to save and give it a name."))
    if firms.library_of(request).count() >= MOST_ITEMS:
        raise Refusal(_("A library holds {most} entries at most. First delete one.").format(most=MOST_ITEMS))
    study = Handover.of(space).study
    kept = with_own_prices_quoted(_TAKEN[kind](study), typed(request.POST, "source") or name, day)
    owners: dict[str, Any] = {}
    if request.user.is_authenticated:
        owners = {"firm": firms.own_membership(request.user.pk).firm, "author": request.user}
    LibraryItem.objects.create(
        kind=kind, name=name, job=job_of(study), currency=study.finance.currency, document=kept.to_dict(), **owners
    )
    messages.success(request, _("“{name}” is saved in your library.").format(name=name))
    if kind != ItemKind.TARIFF and (words := _fate_of_lump_sums(study, kept)):
        messages.info(request, words)
    return redirect("project_library", project_id)


def _fate_of_lump_sums(study: Study, kept: Study) -> str:
    sums = {row.id for row in study.costs.initial if is_quoted_sum(row)}
    bases = {row.per for row in kept.costs.initial if row.id in sums}
    if sums and not bases:
        return _("Its lump sums were left out: they do not price each part, so they cannot price another size.")
    if bases - {"item"}:
        return _("Its lump sums were saved as prices for each unit of size, such as a kWp, to suit another size.")
    return ""


@require_POST
def name_source(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Records whose the ticked prices are, and of what date."""
    space, source = Workspace.open(request, project_id, Role.EDITOR), typed(request.POST, "source")
    spend(request, "edit")
    state, day = space.state(), _day(request.POST)
    ticked = [price for price in prices_that_count(state) if price.key in request.POST.getlist("price")]
    if not (source and ticked):
        raise Refusal(_("Go back, tick some prices and say whose they are."))
    origins = [quoted(state.study, price.key, price.amount, source, day) for price in ticked]
    space.apply([Operation(op="put", key=key, value=value) for each in origins for key, value in each.items()])
    return redirect("project_library", project_id)


@require_http_methods(["GET", "POST"])
def apply(request: HttpRequest, project_id: UUID, item_id: UUID) -> HttpResponse:
    """First what it would change. It is applied only to the version of the project that was shown."""
    space = Workspace.open(request, project_id, Role.EDITOR)
    item = firms.item_for(request, item_id, ItemKind.TARIFF, ItemKind.PRICE_LIST)
    spend(request, "edit")
    data, study, saved = request.POST, space.study(), firms.study_in(item)
    if item.kind == ItemKind.TARIFF and not study.has_grid:
        raise Refusal(_("Only a project on the grid has a tariff."))
    context: dict[str, Any] = {"project": space.project, "item": item, "currency": study.finance.currency}
    spare = reuse.rows_not_in(saved, study) if item.kind == ItemKind.PRICE_LIST else {}
    kept = [key for key, stays in spare.items() if (key in data.getlist("keep") if data else stays)]
    wording = Wording(study, space.document(), space.numbers)
    context["spare"] = [(key, wording.label(key), get(wording.document, key), key in kept) for key in spare]
    try:
        rate = 1.0
        if saved.finance.currency.upper() != study.finance.currency.upper():
            known = Currency.of(saved.finance).exchange_to(Currency.of(study.finance))
            text = typed(data, "rate") if data or not known else rate_text(known.rate, space.numbers)
            context |= {"needs_rate": True, "rate": text}
            if not text:
                raise ReadError(_("The currencies differ. Type the exchange rate"))
            rate = exchange_rate(text, space.project.currency, space.numbers)
        after = _applied(study, item.kind, reuse.priced_for(study, saved, rate), kept)
    except (ReadError, StudyError) as error:
        return render(request, "team/apply.html", context | {"error": say_error(error, space.numbers)})
    if "apply" in data:
        version = data.get("version")
        if version == str(space.project.version):
            space.replace(
                lambda: _unless_changed(space, version, after), stored("Applied “{name}”").format(name=item.name)
            )
            return redirect("sheet", project_id, "tariff" if item.kind == ItemKind.TARIFF else "costs")
        context["error"] = _("The project has changed meanwhile. Check the changes again")
    documents = [editable(each, series.digests(each)) for each in (study, after)]
    context |= {"changes": describe(*documents, numbers=space.numbers, most=MOST_CHANGES), "is_ready": True}
    return render(request, "team/apply.html", context)


def _applied(study: Study, kind: str, saved: Study, kept: list[str]) -> Study:
    if kind == ItemKind.TARIFF:
        return reuse.with_tariff(study, saved)
    before = editable(study)
    after = reuse.with_price_list(before, saved, kept)
    for key, value in follow_quotes(before, after, ()).items():
        if key.rpartition(".")[0] in kept:  # a replacement that stays keeps its price
            put(after, key, value)
    return Study.from_dict(after | {"series": study.series})


def _unless_changed(space: Workspace, version: str | None, study: Study) -> Study:
    if str(space.project.version) != version:
        raise Refusal(_("The project has changed meanwhile, so nothing was applied. Go back and try again."), 409)
    return study
