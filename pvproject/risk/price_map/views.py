"""Choosing a price map's two inputs, working it out, and applying one of its cells."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from engine import Study
from engine.readers import ReadError, read_number
from engine.search import inputs_of_cell, map_inputs, mapping
from engine.study import MapInput
from pvproject.background.asking import holder_of
from pvproject.background.kinds import WorkOrder
from pvproject.background.views import Search, address_of, shown_by, start
from pvproject.energy.tools.searches import with_battery_stated
from pvproject.number_format import NumberFormat, significant
from pvproject.phrases import labelled, say
from pvproject.projects import last_search
from pvproject.projects.document import by_id
from pvproject.projects.refusals import Refusal
from pvproject.projects.throttling.rate_limits import spend
from pvproject.risk.price_map import record
from pvproject.risk.price_map.wording import INPUTS, OUT_OF_DATE, TITLE, unit_of, value_text
from pvproject.sheets.declaring.typed_numbers import check_currency
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import puts

KIND = "price_map"
STEPS = 5
SIDES = ("across", "down")
FIGURES = 4  # as many as the map shows
HIGHEST_RATE, HIGHEST_PRICE = 1.0, 1e12
USUAL_RATES = (0.0, 0.12)  # for a study that does not discount


@require_http_methods(["GET", "POST"])
def price_map(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """The form, or the work that the caller left running; then the dialog that waits, which posts back."""
    space = Workspace.open(request, project_id)
    study, asked = space.study().hour_by_hour(), request.GET
    if request.method == "POST":
        return start(space, KIND, study, **_steps(study, asked, space.numbers))
    if "go" in asked:
        _steps(study, asked, space.numbers)  # so that a refusal leaves the form standing
        return render(request, "risk/price_map_work.html", {"title": TITLE})
    left = space.project.jobs.filter(kind=KIND, holder=holder_of(request)).exclude(key="")
    if not asked and (job := left.only("key").first()):
        return render(request, "risk/price_map_work.html", {"title": TITLE, "address": address_of(project_id, job.key)})
    offered = {name: INPUTS[name].label for name in map_inputs(study)}
    context = {"title": TITLE, "offered": offered, "sides": _sides(study, asked, space.numbers)}
    return render(request, "risk/price_map_form.html", context)


def _sides(study: Study, asked: Mapping[str, Any], numbers: NumberFormat) -> list[dict[str, Any]]:
    """The form's two lines. Each starts as in the last map, or else from half to one and a half times the value."""
    known, last = map_inputs(study), study.optimiser.price_map
    middles = {name: significant(each.value, FIGURES) for name, each in known.items()}
    ranges = {name: (value / 2, 1.5 * value) if value > 0 else USUAL_RATES for name, value in middles.items()}
    axes = [axis for axis in ([last.across, last.down] if last else []) if axis.input in known]
    ranges |= {axis.input: (axis.values[0], axis.values[-1]) for axis in axes}
    free, sides = list(dict.fromkeys([*(axis.input for axis in axes), *known])), []
    for side, label in zip(SIDES[: len(free)], (_("Across"), _("Down")), strict=False):
        name = next((each for each in free if each == asked.get(side)), free[0])
        free.remove(name)
        # In full, so that the middle step is the study's own value.
        ends = [value_text(name, value, numbers, FIGURES + 2) for value in ranges[name]]
        if asked.get(f"{side}_was") == name:
            ends = [asked.get(f"{side}_{end}", "") for end in ("from", "to")]
        now, unit = value_text(name, known[name].value, numbers), unit_of(name, study)
        sides.append({"side": side, "label": label, "name": name, "ends": ends, "now": now, "unit": unit})
    return sides


def _steps(study: Study, asked: Mapping[str, Any], numbers: NumberFormat) -> dict[str, tuple[MapInput, list[float]]]:
    known = map_inputs(study)
    names = [name for side in SIDES for name in known if name == asked.get(side)]
    if len(set(names)) < len(SIDES):
        raise Refusal(_("Choose two different inputs."))
    steps = {}
    for side, name in zip(SIDES, names, strict=True):
        texts = (asked.get(f"{side}_{end}", "") for end in ("from", "to"))
        low, high = sorted(_value(name, text, study.finance.currency, numbers) for text in texts)
        if low == high:
            raise Refusal(_("{input}: give two different values.").format(input=INPUTS[name].label))
        steps[side] = name, [significant(low + (high - low) * step / (STEPS - 1), FIGURES) for step in range(STEPS)]
    return steps


def _value(name: MapInput, text: str, currency: str, numbers: NumberFormat) -> float:
    field = INPUTS[name]
    try:
        check_currency(text, currency)
        number = read_number(text, numbers.mark)
    except ReadError as error:
        raise Refusal(labelled(field.label, say(error.message, numbers))) from None
    value = number.value / field.scale
    if name == "discount_rate" and not 0 <= value <= HIGHEST_RATE:
        raise Refusal(_("{input}: give values from 0 to 100%.").format(input=field.label))
    if name != "discount_rate" and (number.is_percent or not 0 < value <= HIGHEST_PRICE):
        raise Refusal(_("{input}: give prices above zero.").format(input=field.label))
    return value


@shown_by("risk/price_map_done.html")
def new_map(order: WorkOrder, numbers: NumberFormat) -> Search:
    study, steps, done = order.study, order.arguments, order.memory.setdefault("cells", {})
    found = yield from mapping(with_battery_stated(study), steps["across"], steps["down"], done)
    kept = found.model_dump() | {"fingerprint": record.fingerprint(study, found)}
    return {"ops": puts({record.KEY: kept}, priced_in=study)}


@require_POST
def use_cell(request: HttpRequest, project_id: UUID, place: int) -> HttpResponse:
    """Its two prices and its design, as one edit that the page then makes."""
    space = Workspace.open(request, project_id)
    spend(request, "edit")
    study, document = space.study(), space.document()
    found = study.optimiser.price_map
    is_as_shown = found and request.GET.get("of") == record.stamp(found)
    if not (found and is_as_shown and place < len(found.cells)) or record.is_out_of_date(study, found):
        raise Refusal(OUT_OF_DATE, 409)
    inputs, design = inputs_of_cell(study, found, place), found.cells[place].design
    searched = last_search.record(study.with_inputs(inputs), document["series"], design)
    edit = {by_id(document, key): value for key, value in inputs.items()} | {last_search.KEY: searched}
    return render(request, "risk/price_map_done.html", {"ops": puts(edit, priced_in=study)})
