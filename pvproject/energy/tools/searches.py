"""The optimiser as long work, whose answer a dialog shows."""

from django.utils.translation import gettext as _

from engine import Study, evaluate
from engine.results import plain
from engine.search import best_sizes, cheaper_without_genset, layout_for_search, search, spreads, within
from pvproject.background.kinds import WorkOrder
from pvproject.background.views import Search, shown_by
from pvproject.energy.tools.designs import designs_table
from pvproject.library.sample_rules import samples_for, samples_for_search, tariffs_that_pay
from pvproject.number_format import NumberFormat
from pvproject.phrases import Phrase
from pvproject.projects import last_search
from pvproject.projects.storage import series
from pvproject.sheets.tools import puts


def with_battery_stated(study: Study) -> Study:
    """A battery whose size is left empty gets its suggested size in kWh, which is then the unit that is searched."""
    if study.battery.capacity_ah is None and study.battery.capacity_kwh is None:
        return study.with_inputs({"battery.capacity_kwh": evaluate(study).sizes.battery_kwh})
    return study


@shown_by("energy/designs.html")
def best_designs(order: WorkOrder, numbers: NumberFormat) -> Search:
    """A hybrid is searched again without its genset. The last step runs the designs through other years."""
    samples = samples_for_search(order.study)
    study = with_battery_stated(order.study.with_inputs(samples))
    steps, alone = 3 if study.is_hybrid else 2, None
    answer = yield from within(search(study), 0, steps)
    if study.is_hybrid:
        alone = yield from within(cheaper_without_genset(study, answer.best), 1, steps)
    study = study.with_inputs(layout_for_search(study))
    designs = [answer.best] if study.has_grid else answer.designs
    rule = {"genset.dispatch": answer.best.inputs.get("genset.dispatch", study.genset.dispatch)}
    varied = yield from within(spreads(study.with_inputs(rule), [design.sizes for design in designs]), steps - 1, steps)
    context = designs_table(study, answer, varied, numbers, samples)
    if alone is None:
        return context
    record = last_search.record(study.with_inputs(alone.inputs), series.digests(study), alone.inputs)
    return context | {"alone": plain(alone) | {"ops": puts(samples | alone.inputs | {last_search.KEY: record}, study)}}


@shown_by("energy/resized.html")
def resized(order: WorkOrder, numbers: NumberFormat) -> Search:
    """The edit that gives a study the best sizes again, and any reason to ask before making it."""
    samples = samples_for_search(order.study)
    results = evaluate(order.study.with_inputs(samples)).to_dict()
    first = layout_for_search(order.study) | samples
    study = order.study.with_inputs(first)
    if study.has_battery and study.battery.capacity_ah is None and study.battery.capacity_kwh is None:
        first["battery.capacity_kwh"] = results["sizes"]["battery_kwh"]
    if study.is_off_grid and results["sizes"]["inverter_kw"] < results["suggested"]["inverter_kw"]:
        first["inverter.power_kw"] = None  # the load has outgrown it, and off grid it is not searched
    best = yield from best_sizes(study.with_inputs(first), tries_ac_side=True)
    designed = study.with_inputs(first | best.inputs)
    later = samples_for(designed) | tariffs_that_pay(designed)  # a solar farm's samples rest on the design too
    record = last_search.record(study.with_inputs(later), series.digests(study), best.inputs)
    doubt = ""
    if not best.meets_target:
        doubt = _("No design searched meets the target. The most reliable meets {met:.1%} of the demand. {cause}.")
    elif study.owns_array and not best.inputs.get("battery.capacity_kwh", best.inputs.get("battery.capacity_ah")):
        doubt = _("No battery pays at these prices.")
    elif study.has_grid and best.npv < 0:
        doubt = _("No design pays at these prices. The one that loses least has {array_kwp:,g} kWp.")
    elif study.has_grid and best.inputs.get("battery.capacity_kwh") == 0 < results["sizes"]["battery_kwh"]:
        doubt = _("The battery does not pay at these prices: the best design is {array_kwp:,g} kWp without one.")
    elif best.has_no_limit and record["array_kwp"] > results["sizes"]["array_kwp"]:
        doubt = _(
            "At these prices each further kWp pays, and the study gives no roof area or largest array. The search "
            "stopped at {array_kwp:,g} kWp."
        )
    met = min(best.served_share, 0.999)  # never rounded up to all of it
    phrase = Phrase(doubt, met=met, cause=best.why_out_of_reach, array_kwp=record["array_kwp"])
    return {
        "ops": puts(first | best.inputs | later | {last_search.KEY: record}, study),
        "doubt": phrase if doubt else None,
    }
