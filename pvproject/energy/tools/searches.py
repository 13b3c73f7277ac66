"""The optimiser as long work, whose answer a dialog shows."""

from engine import Study, evaluate
from engine.results import plain
from engine.search import cheaper_without_genset, layout_for_search, search, spreads, within
from pvproject.background.kinds import Question
from pvproject.background.views import Search, shown_by
from pvproject.energy.resizing import resized
from pvproject.energy.tools.designs import designs_table
from pvproject.number_format import NumberFormat
from pvproject.projects import last_search
from pvproject.projects.storage import series
from pvproject.sheets.tools import puts


def with_battery_stated(study: Study) -> Study:
    """One that follows its suggestion is searched in kWh."""
    if study.battery.capacity_ah is None and study.battery.capacity_kwh is None:
        return study.with_inputs({"battery.capacity_kwh": evaluate(study).sizes.battery_kwh})
    return study


@shown_by("energy/resized.html")
def best_sizes(question: Question, numbers: NumberFormat) -> Search:
    return resized(question.study)


@shown_by("energy/designs.html")
def best_designs(question: Question, numbers: NumberFormat) -> Search:
    """A hybrid is searched again without its genset. The last step runs the designs through other years."""
    study = with_battery_stated(question.study)
    steps, alone = 3 if study.is_hybrid else 2, None
    answer = yield from within(search(study), 0, steps)
    if study.is_hybrid:
        alone = yield from within(cheaper_without_genset(study, answer.best), 1, steps)
    study = study.with_inputs(layout_for_search(study))
    designs = [answer.best] if study.has_grid else answer.designs
    rule = {"genset.dispatch": answer.best.inputs.get("genset.dispatch", study.genset.dispatch)}
    varied = yield from within(spreads(study.with_inputs(rule), [design.sizes for design in designs]), steps - 1, steps)
    context = designs_table(study, answer, varied, numbers)
    if alone is None:
        return context
    record = last_search.record(study.with_inputs(alone.inputs), series.digests(study), alone.inputs)
    return context | {"alone": plain(alone) | {"ops": puts(alone.inputs | {last_search.KEY: record})}}
