"""The place's currency, and converting all the amounts to another at a rate that the user types."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from engine import Study, StudyError
from engine.readers import ReadError, tidy
from engine.study import converted, schema
from pvproject.number_format import NumberFormat, significant
from pvproject.projects.document import Document, changes, editable
from pvproject.projects.forms import typed
from pvproject.projects.limits import spend
from pvproject.projects.siting import proposed_currency
from pvproject.sheets.layout import Input
from pvproject.sheets.registry import is_shown
from pvproject.sheets.tools import puts
from pvproject.sheets.typed_figures import figure_of
from pvproject.sheets.wording import Wording
from pvproject.sheets.workspace import Workspace

RATE = Input("finance.exchange_rate", "", "{currency}")


def rate_text(rate: float, numbers: NumberFormat) -> str:
    return numbers.exact(significant(rate, 6))


@require_safe
def convert(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """The dialog, or with a rate its preview. The preview's button makes the change, as one edit."""
    space = Workspace.open(request, project_id)
    spend(request, "edit")
    study = space.study()
    finance = study.finance
    if "rate" in request.GET:
        currency, typed_rate = tidy(typed(request.GET, "currency")), tidy(typed(request.GET, "rate"))
        return render(request, "finance/conversion.html", _typed_conversion(space, currency, typed_rate))
    if "back" in request.GET and finance.converted_from:
        outcome = _conversion(space, finance.converted_from, 1 / finance.exchange_rate)
        return render(request, "finance/convert.html", outcome | {"is_back": True})
    form = {"project": space.project, "old": finance.currency, "new": proposed_currency(study) or ""}
    return render(request, "finance/convert.html", form)


def _typed_conversion(space: Workspace, currency: str, typed_rate: str) -> dict[str, Any]:
    if not currency or not typed_rate:
        return {}
    if len(currency) == 3 and currency.isascii():
        currency = currency.upper()
    try:
        rate, _reading = figure_of(RATE, typed_rate, space.numbers, space.numbers.mark)
    except ReadError as error:
        return {"error": error}
    spec = schema().spec(RATE.key)
    assert spec.low is not None and spec.high is not None
    if not spec.low <= rate <= spec.high:
        return {"error": _("The rate must be {} to {}").format(*map(space.numbers.exact, (spec.low, spec.high)))}
    return _conversion(space, currency, rate)


def _conversion(space: Workspace, currency: str, rate: float) -> dict[str, Any]:
    study, numbers = space.study(), space.numbers
    if currency == study.finance.currency:
        words = _("The amounts are already marked {}. If they are really in another currency, type that one first")
        return {"error": words.format(currency)}
    unusable = {key: draft for key, draft in space.drafts.items() if schema().spec(key).is_money}
    if labels := space.labels_of(unusable):
        return {"error": _("First correct {}").format(labels)}
    try:
        after = editable(converted(study, currency, rate))
    except StudyError as error:
        return {"error": error}
    before = editable(study)
    values = {change.key: change.new for change in changes(before, after)}
    return {
        "old": study.finance.currency,
        "new": currency,
        "rate": rate_text(rate, numbers),
        "inverse": rate_text(1 / rate, numbers),
        "changes": _listed(study, before, after, numbers),
        "ops": puts(values),
    }


def _listed(study: Study, before: Document, after: Document, numbers: NumberFormat) -> list[list[str]]:
    """The amounts that the sheets show. Those of a feature that is switched off are converted too."""
    old = Wording(study, before, numbers)
    new = Wording(Study.from_dict(after | {"series": {}}), after, numbers)
    return [
        [old.label(each.key), old.value(each.key, each.old), new.value(each.key, each.new)]
        for each in changes(before, after)
        if schema().spec(each.key).is_money and is_shown(each.key, study)
    ]
