import itertools

import numpy as np
import pytest

from engine import Study, evaluate, optimise
from engine.model import Model
from engine.search.designs import ARRAY, BATTERY, GENSET, TANK, score
from engine.search.optimiser import applied
from engine.search.progress import finish
from engine.search.tilt import best_tilts
from tests.engine.test_hourly import hourly_study
from tests.studies import KINDS, case, example, merged, run


def figures(study, inputs):
    results = evaluate(applied(study, inputs | {"method": "hourly"})).to_dict()
    return results["energy"]["year"]["served_share"], results["finance"]["life_cycle_cost"], results["finance"]["npv"]


@pytest.mark.parametrize("seed", range(12))
def test_designs_scored_together_equal_each_evaluated_alone(seed):
    study = Study.from_dict(merged(hourly_study(seed), costs={"periodic": [{"unit_cost": 99, "every_years": None}]}))
    sizes = {ARRAY: [0.3, 2, 9], BATTERY: [0, 150, 900], GENSET: [0.2, 1, 3], TANK: [0, 3, 40]}
    applies = {ARRAY: True, BATTERY: study.has_battery, GENSET: study.is_hybrid, TANK: study.application == "pumping"}
    designs = {key: np.array(values, dtype=float) for key, values in sizes.items() if applies[key]}
    together = finish(score(Model(study), designs))
    for index in range(3):
        served, cost, npv = figures(study, {key: float(values[index]) for key, values in designs.items()})
        assert together["life_cycle_cost"][index] == pytest.approx(cost)
        name, alone = ("npv", npv) if KINDS[seed % 4] == "on_grid" else ("served_share", served)
        assert together[name][index] == pytest.approx(alone)


ROOF = example(
    "roof",
    method="hourly",
    demand={"source": "shape", "shape": "office", "daily_kwh": 400},
    finance={"energy_price_per_kwh": 0.25, "export_price_per_kwh": 0.01},
    battery={"enabled": True},
)
BRUTE_FORCE = {
    "clinic": (example("clinic"), {ARRAY: np.linspace(1.5, 3.5, 17), BATTERY: np.linspace(50, 210, 17)}),
    "hybrid": (
        example("hybrid"),
        {ARRAY: np.linspace(3, 9, 7), BATTERY: np.linspace(150, 450, 7), GENSET: [2, 2.5, 3, 4]},
    ),
    "pump": (example("pump"), {ARRAY: np.linspace(1.8, 3.4, 15), TANK: np.linspace(2, 44, 15)}),
    "roof": (ROOF, {ARRAY: np.linspace(50, 150, 11), BATTERY: np.linspace(0, 4000, 9)}),
}


@pytest.mark.parametrize("name", BRUTE_FORCE)
def test_the_optimiser_matches_a_brute_force_search(name):
    document, axes = BRUTE_FORCE[name]
    study = Study.from_dict(document)
    every = [
        figures(study, dict(zip(axes, map(float, sizes), strict=True))) for sizes in itertools.product(*axes.values())
    ]
    best = optimise(study)["best"]
    assert figures(study, best["inputs"]) == (best["served_share"], best["life_cycle_cost"], best["npv"])
    if name == "roof":
        assert 0.998 < best["npv"] / max(npv for _, _, npv in every) < 1.03
    else:
        assert best["served_share"] >= 0.99
        assert 0.95 < best["life_cycle_cost"] / min(cost for served, cost, _ in every if served >= 0.99) < 1.002


def test_a_target_out_of_reach_is_said_to_be():
    answer = optimise(Study.from_dict(example("clinic", inverter={"power_kw": 0.2})))
    assert not answer["meets_target"] and "No design" in answer["notes"][0]


def test_an_unpriced_part_is_refused():
    with pytest.raises(ValueError, match="size of the battery"):
        optimise(Study.from_dict(example("clinic", costs={"initial": [{"unit_cost": 900, "per": "array_kwp"}]})))


@pytest.mark.parametrize("method", ["monthly", "hourly"])
def test_best_tilt_beats_its_neighbours(method):
    document = case("neuquen-retscreen", method=method)
    found = best_tilts(Study.from_dict(document))
    best = found["year"]["slope_deg"]
    energy = [
        run(merged(document, array={"slope_deg": best + step}))["energy"]["year"]["array_kwh"] for step in (-1, 0, 1)
    ]
    assert energy[1] == max(energy)
    assert (
        25 < best < 39 < found["worst_month"]["slope_deg"] < 65
    )  # below the latitude for the year, above it for winter


def test_out_of_reach_the_cheapest_of_the_most_reliable_is_chosen():
    # The inverter, not the sizes searched, leaves the demand unmet, so a larger one changes nothing else much.
    answer = optimise(Study.from_dict(example("hybrid", inverter={"power_kw": 1})))
    best = answer["best"]
    alike = [each for each in answer["designs"] if each["served_share"] > best["served_share"] - 1e-6]
    assert not answer["meets_target"] and best["life_cycle_cost"] == min(each["life_cycle_cost"] for each in alike)
    assert best["life_cycle_cost"] < optimise(Study.from_dict(example("hybrid")))["best"]["life_cycle_cost"]
