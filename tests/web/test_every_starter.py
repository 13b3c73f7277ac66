"""Twelve towns from the equator to 60°, by every job: each starter is one that an engineer could sign."""

import json

import pytest

from engine import Study, evaluate
from engine.search import best_sizes, finish
from engine.world import search
from pvproject.number_format import NumberFormat
from pvproject.sheets.declaring.registry import state_of
from pvproject.starting.jobs import JOBS
from pvproject.starting.starter import starter

TOWNS = [
    "Quito", "Singapore", "Kano", "Lima", "Pune", "Sao Paulo", "Cairo", "Cape Town", "Denver", "Christchurch", "Berlin",
    "Oslo",
]  # fmt: skip
DOUBTFUL_CLIMATE = ("low_sun", "diffuse_guessed")


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("town", TOWNS)
def test_a_starter_is_clean_reliable_and_near_the_best(town, job):
    started = starter(JOBS[job], search(town)[0])
    assert not started.objection
    study = Study.from_dict(json.loads(json.dumps(started.study.to_dict())))
    state = state_of(study)
    said = [each for each in state.messages if each.code not in DOUBTFUL_CLIMATE]
    assert not said and not state.changed_since_search

    # The full search of `optimise`, without the other designs that it sets beside the best.
    own, best = state.evaluation, evaluate(study.with_inputs(finish(best_sizes(study)).inputs))
    if study.owns_array and not best.costs.initial_total:  # to build nothing is best, and the owner is told so
        assert own.finance.npv < 0 and "No size of battery pays" in started.in_words(NumberFormat())
    elif study.has_grid:
        assert own.finance.npv >= best.finance.npv - 0.05 * own.costs.initial_total
    else:
        target = study.optimiser
        assert own.years.served_share[: target.horizon_years].min() >= target.reliability - 1e-9
        assert own.finance.life_cycle_cost <= 1.03 * best.finance.life_cycle_cost
