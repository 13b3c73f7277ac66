"""The place's currency, and converting all the amounts to another at a rate that the user types."""

import json
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from engine import Study, StudyError
from engine.readers import ReadError, tidy
from engine.study import Conversion, Currency, Exchange, converted, schema
from pvproject.finance.local_rates import LocalRates
from pvproject.number_format import NumberFormat
from pvproject.phrases import say, say_problems
from pvproject.projects.document import Document, changes, editable
from pvproject.projects.forms import typed
from pvproject.projects.siting import proposed_currency
from pvproject.projects.throttling.rate_limits import spend
from pvproject.sheets.declaring.operations import conversion
from pvproject.sheets.declaring.registry import is_shown
from pvproject.sheets.declaring.typed_numbers import figure_in
from pvproject.sheets.declaring.wording import Wording
from pvproject.sheets.edits.amounts import RECORDS, rate_text
from pvproject.sheets.edits.workspace import Workspace


def last_conversion(study: Study) -> tuple[str, Exchange] | None:
    """The currency that the study was in before its present one, and the exchange from it."""
    return next(iter(Currency.of(study.finance).earlier().items()), None)


@require_safe
def convert(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """The dialog, or with a rate its preview. Its button sends the rate, which converts the study as it is by then."""
    space = Workspace.open(request, project_id)
    spend(request, "edit")
    study = space.study()
    finance = study.finance
    currency, typed_rate = tidy(typed(request.GET, "currency")), tidy(typed(request.GET, "rate"))
    if len(currency) == 3 and currency.isascii():
        currency = currency.upper()
    # A currency that the study has been in keeps the inflation that it had.
    since = Currency.of(finance).earlier().get(currency)
    rates = LocalRates(finance, request.GET, space.numbers, since.back.drift if since else None)
    if "rate" in request.GET:
        outcome = _typed_conversion(space, currency, typed_rate, rates)
        return render(request, "finance/conversion.html", outcome | {"local_rates": rates})
    if "back" in request.GET and (last := last_conversion(study)):
        outcome = _conversion(space, last[0], last[1].back, {})
        return render(request, "finance/convert.html", outcome | {"is_back": True})
    form = {"project": space.project, "old": finance.currency, "new": proposed_currency(study) or ""}
    return render(request, "finance/convert.html", form | {"local_rates": rates})


def _typed_conversion(space: Workspace, currency: str, typed_rate: str, rates: LocalRates) -> dict[str, Any]:
    if not currency or not typed_rate or rates.errors:
        return {}
    try:
        rate = exchange_rate(typed_rate, currency, space.numbers)
    except ReadError as error:
        return {"error": say(error.message, space.numbers)}
    outcome = _conversion(space, currency, Exchange(rate, rates.drift), rates.inputs)
    if "error" in outcome:
        return outcome
    rates.require_inflation()
    return {} if rates.errors else outcome


def exchange_rate(text: str, currency: str, numbers: NumberFormat) -> float:
    """As it was typed in a form. Raises ReadError."""
    rate, _reading = figure_in("{currency}", text, numbers, currency)
    spec = schema().spec("finance.exchange_rate")
    assert spec.low is not None and spec.high is not None
    if not spec.low <= rate <= spec.high:
        words = _("The rate must be {low} to {high}")
        raise ReadError(words.format(low=numbers.exact(spec.low), high=numbers.exact(spec.high)))
    return rate


def _conversion(space: Workspace, currency: str, exchange: Exchange, inputs: dict[str, float]) -> dict[str, Any]:
    study, numbers = space.study(), space.numbers
    if currency == study.finance.currency:
        words = _(
            "The amounts are already marked {currency}. If they are really in another currency, type that one first"
        )
        return {"error": words.format(currency=currency)}
    unusable = {key: draft for key, draft in space.drafts.items() if schema().spec(key).is_money}
    if labels := space.labels_of(unusable):
        return {"error": _("First correct {inputs}").format(inputs=labels)}
    try:
        after = editable(converted(study, currency, exchange.rate, exchange.drift).with_inputs(inputs))
    except StudyError as error:
        return {"error": say_problems(error, numbers)}
    before = editable(study)
    to = Conversion(currency=currency, rate=exchange.rate, drift=exchange.drift)
    return {
        "old": study.finance.currency,
        "new": currency,
        "rate": rate_text(exchange.rate, numbers),
        "inverse": rate_text(exchange.back.rate, numbers),
        "changes": _listed(study, before, after, numbers),
        "ops": json.dumps([conversion(Currency.of(study.finance), to, inputs) | {"seen": space.project.version}]),
    }


def _listed(study: Study, before: Document, after: Document, numbers: NumberFormat) -> list[list[str]]:
    """The rates, then the amounts, that the sheets show. Those of an unused feature are converted too."""
    old = Wording(study, before, numbers)
    new = Wording(Study.without_series(after), after, numbers)
    inputs = [each for each in changes(before, after) if not schema().spec(each.key).is_record]
    found = [each for each in inputs if not each.key.startswith(RECORDS) and is_shown(each.key, study)]
    found.sort(key=lambda each: schema().spec(each.key).is_money)
    return [[old.label(each.key), old.value(each.key, each.old), new.value(each.key, each.new)] for each in found]
