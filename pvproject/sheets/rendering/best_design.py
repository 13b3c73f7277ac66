"""What the sheets say of the optimiser's last answer: beside each size, and once it may be out of date."""

from typing import Any

from django.utils.translation import gettext as _

from engine import Study, StudyError
from pvproject.library.sample_rules import samples_for
from pvproject.phrases import listed
from pvproject.projects import last_search
from pvproject.sheets.declaring.state import State
from pvproject.sheets.tools import puts

FULL_ROOF = 0.98


def resize_note(state: State) -> dict[str, str] | None:
    if not state.changed_since_search:
        return None
    names = {
        "method": _("PV Project's calculation"),
        "site": _("the site"),
        "demand": _("the demand"),
        "equipment": _("the system's inputs"),
        "prices": _("the prices"),
    }
    changed = listed([names[name] for name in state.changed_since_search])
    return {
        "text": _("After the change to {inputs}, this design may no longer be the best.").format(inputs=changed),
        "keep": puts({last_search.KEY: last_search.without_sizes(state.study, state.document["series"])}),
    }


def as_same_design(state: State, inputs: dict[str, Any]) -> dict[str, Any]:
    """With a record by which these inputs, and the samples that follow them, raise no doubt of the last search."""
    if state.changed_since_search or not last_search.was_optimised(state.study):
        return inputs
    try:
        study = state.study.with_inputs(inputs)
    except StudyError:  # the edit will say why
        return inputs
    study = study.with_inputs(samples_for(study, state.study, stays=inputs.__contains__))
    return inputs | {last_search.KEY: last_search.renewed(study, state.document["series"])}


def is_searched(study: Study, suggested: str) -> bool:
    """Has the optimiser had its say on this size? Then the rule of thumb is not shown too."""
    if not last_search.was_optimised(study):
        return False
    return suggested != "suggested.inverter_kw" or study.has_grid


def best_size(state: State, suggested: str) -> float | None:
    """The optimiser's figure in place of this suggestion, while it holds."""
    last, name = state.study.optimiser.last_search, suggested.removeprefix("suggested.")
    if state.changed_since_search:
        return None
    if name == "battery_ah" and last.battery_kwh is not None:
        return last.battery_kwh * 1000 / state.study.battery.voltage_v
    if name == "first_array_kwp":  # the optimiser scales the arrays together
        return None
    if name == "array_kwp" and state.study.owns_array:
        return None
    return getattr(last, name, None)


def words_for_best(state: State, suggested: str) -> str:
    room_kwp = state.results["module"].get("roof_kwp")
    on_roof_kwp = state.evaluation.sizes.array_kwp - state.study.kept_kwp
    if suggested == "suggested.array_kwp" and room_kwp and on_roof_kwp >= FULL_ROOF * room_kwp:
        if state.study.array.is_roof_a_guess:
            return _("The best size found: it fills the roof, whose area is a guess")
        return _("The best size found: it fills the roof")
    return _("The best size found")
