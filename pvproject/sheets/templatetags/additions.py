"""The edits that add a battery, a back-up genset, cuts or a feed-in tariff with one click."""

from collections.abc import Mapping
from itertools import count
from typing import Any

from django import template

from engine.study import schema
from pvproject.languages import stored
from pvproject.library import additions
from pvproject.library.sample_rules import INDOORS_C
from pvproject.number_format import significant
from pvproject.projects.document import get
from pvproject.sheets.declaring.state import State
from pvproject.sheets.tools import puts

register = template.Library()
_LOAD_NAMES = {
    "heat_pump": stored("Heat pump"),
    "car": stored("Electric car"),
    "water_heater": stored("Water heater"),
    "appliance": stored("Other appliance"),
}


def _where_unset(state: State, samples: Mapping[str, Any]) -> dict[str, Any]:
    """A sample never takes the place of what someone has typed."""
    return {key: value for key, value in samples.items() if get(state.document, key) == schema().spec(key).default}


@register.simple_tag
def add_battery(state: State) -> str:
    study = state.study
    indoors = _where_unset(state, {"battery.temperature_c": INDOORS_C}) if study.is_home else {}
    return puts({"battery.enabled": True} | indoors | additions.for_battery(study) | additions.plan_for_battery(study))


@register.simple_tag
def array_on_ac_side(state: State) -> str:
    return puts(additions.for_ac_side(state.study))


@register.simple_tag
def own_array(state: State) -> str:
    """It keeps its size and its inverter, so the battery needs one of its own."""
    study = state.study
    values = {"array.is_owned": True} | study.arrays_scaled(*[state.evaluation.sizes.array_kwp] * 2)
    return puts(values | ({} if study.is_ac_coupled else additions.for_ac_side(study)))


@register.simple_tag
def add_load(state: State, kind: str) -> str:
    taken = {row["id"] for row in state.document["added_loads"]}
    row_id = next(name for number in count(1) if (name := f"{kind.replace('_', '')}{number}") not in taken)
    return puts({f"added_loads.{row_id}": {"name": _LOAD_NAMES[kind], "kind": kind}})


@register.simple_tag
def plan_battery(state: State) -> str:
    """Empty where planning has nothing to gain, or is done already."""
    values = additions.plan_for_battery(state.study)
    return puts(values) if values else ""


@register.simple_tag
def add_schedule(in_place_of_others: bool = False) -> str:
    return puts({"grid.outages.r1": {}} | ({"grid.random_outages": 0.0} if in_place_of_others else {}))


@register.simple_tag
def fix_export_price(state: State) -> str:
    """Twenty years is the term in Germany and many other markets. It is then shown, to be changed."""
    term = _where_unset(state, {"tariff.export_years": 20})
    return puts({"tariff.enabled": True, "tariff.export_escalation": 0.0} | term)


@register.simple_tag
def second_genset(state: State) -> str:
    """A twin of the first, which from now on keeps its size."""
    power_kw = significant(state.evaluation.sizes.genset_kw, 6)
    return puts({"genset.power_kw": power_kw, "more_gensets.g2": {"power_kw": power_kw}})


@register.simple_tag
def second_base_genset(state: State) -> str:
    return puts({"base_case.more_gensets.g2": {"power_kw": state.study.base_case.power_kw}})


@register.simple_tag
def add_genset(state: State) -> str:
    return puts({"genset.enabled": True} | additions.for_cuts(state.study) | additions.for_genset(state.study))
