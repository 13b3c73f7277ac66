"""The dialog that says what makes a project pay."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from engine.economics import Terms
from engine.results import plain
from pvproject.charts.model import Chart, Series
from pvproject.charts.svg import svg
from pvproject.languages.retelling import retold
from pvproject.projects.document import by_id
from pvproject.projects.throttling.rate_limits import spend
from pvproject.sheets.declaring.registry import state_of
from pvproject.sheets.declaring.state import State, Unpriced
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import puts


@require_POST
def what_pays(request: HttpRequest, project_id: UUID) -> HttpResponse:
    space = Workspace.open(request, project_id)
    spend(request, "edit")
    state = space.state()
    if missing := state.evaluation.missing_prices:
        if state.is_unpriced("viability.by_tariff"):
            raise Unpriced
        # No tariff is set yet, which is what this solves for.
        unset = state.study.with_inputs(dict.fromkeys(missing.keys, 0.0))
        state = state_of(unset, state.document["series"], numbers=space.numbers)
    found = state.evaluation.viability
    if found is None:
        return render(request, "finance/what_pays.html")
    curve = state.evaluation.trade_off()
    context = {
        "study": state.study,
        "target": found.target_return,
        "by_tariff": _offer(found.by_tariff, state),
        "by_grant": _offer(found.by_grant, state),
        "curve": [_offer(terms, state) for terms in curve],
        "picture": svg(_chart(curve, state), _("Tariff against grant"), state.numbers) if curve else "",
    }
    return render(request, "finance/what_pays.html", context)


def _offer(terms: Terms, state: State) -> dict[str, Any]:
    values = {by_id(state.document, key): value for key, value in terms.inputs.items()}
    classes = {f"customers.{index}.tariff_per_kwh": row.name for index, row in enumerate(state.study.customers)}
    initial_cost = state.value("costs.initial_total")
    return plain(terms) | {
        "tariff_note": terms.tariff.note,
        "grant_note": terms.grant.note,
        "ops": puts(values, state.study) if values else "",
        "share": terms.grant.value / initial_cost if initial_cost > 0 else 0,
        "classes": [(retold(name), terms.inputs[key]) for key, name in classes.items() if key in terms.inputs],
    }


def _chart(curve: list[Terms], state: State) -> Chart:
    currency = state.study.finance.currency
    return Chart(
        _("Mean tariff, {currency}/kWh").format(currency=currency),
        [state.numbers.rounded(terms.grant.value, 0) for terms in curve],
        [
            Series(_("Needed"), [terms.tariff.value for terms in curve], "sun"),
            Series(_("Now"), [state.value("viability.mean_tariff")] * len(curve), "navy", is_line=True),
        ],
        axis_title=_("Grant, {currency}").format(currency=currency),
    )
