"""Giving a study the optimiser's sizes again, with one click."""

from collections.abc import Container, Generator
from typing import Any

from django.utils.translation import gettext as _

from engine import Study, evaluate
from engine.search import best_sizes, layout_for_search
from pvproject.phrases import Phrase
from pvproject.projects import last_search
from pvproject.projects.storage import series
from pvproject.sheets.tools import puts


def resized(study: Study) -> Generator[float, None, dict[str, Any]]:
    """The edit that does it, and any reason to ask before making it."""
    results = evaluate(study).to_dict()
    study = study.with_inputs(layout := layout_for_search(study))
    first: dict[str, Any] = dict(layout)
    if study.has_battery and study.battery.capacity_ah is None and study.battery.capacity_kwh is None:
        first["battery.capacity_kwh"] = results["sizes"]["battery_kwh"]
    if study.is_off_grid and results["sizes"]["inverter_kw"] < results["suggested"]["inverter_kw"]:
        first["inverter.power_kw"] = None  # the load has outgrown it, and off grid it is not searched
    best = yield from best_sizes(study.with_inputs(first), tries_ac_side=True)
    record = last_search.record(study, series.digests(study), best.inputs)
    doubt = ""
    if not best.meets_target:
        doubt = _("No design searched meets the target. The most reliable meets {met:.1%} of the demand. {cause}.")
    elif study.owns_array and best.npv <= 0:
        doubt = _("No battery pays at these prices.")
    elif study.has_grid and best.npv < 0:
        doubt = _("No design pays at these prices. The one that loses least has {array_kwp:g} kWp.")
    elif study.has_grid and best.inputs.get("battery.capacity_kwh") == 0 < results["sizes"]["battery_kwh"]:
        doubt = _("The battery does not pay at these prices: the best design is {array_kwp:g} kWp without one.")
    elif best.has_no_limit and record["array_kwp"] > results["sizes"]["array_kwp"]:
        doubt = _(
            "At these prices each further kWp pays, and the study gives no roof area or largest array. The search "
            "stopped at {array_kwp:g} kWp."
        )
    met = min(best.served_share, 0.999)  # never rounded up to all of it
    phrase = Phrase(doubt, met=met, cause=best.why_out_of_reach, array_kwp=record["array_kwp"])
    return {"ops": puts(first | best.inputs | {last_search.KEY: record}), "doubt": phrase if doubt else None}


def inverter_for_new_loads(before: dict[str, Any], after: dict[str, Any], keys_set: Container[str]) -> dict[str, Any]:
    """A starter's inverter is sized for the peak of its daily shape. Real loads, once given, size it instead."""
    was_started = after["application"] == "off_grid" and after["optimiser"]["last_search"]["site"]
    has_real_loads = before["demand"]["source"] == "shape" != after["demand"]["source"]
    if was_started and has_real_loads and "inverter.power_kw" not in keys_set:
        return {"inverter.power_kw": None}
    return {}
