import gzip
import itertools
import json
from pathlib import Path

import numpy as np
import pytest

from engine import Study, evaluate, optimise
from engine.model import Model
from engine.search import finish
from engine.search.scoring import scores, three_years, whole_life
from engine.search.searcher import Searcher
from engine.search.space import Space
from engine.search.tilt import best_tilts
from tests.engine.plants import hourly_study
from tests.studies import SHARED, case, example, merged, needs_shared, run, said, warned

ARRAY, BATTERY, GENSET, TANK = "array.power_kwp", "battery.capacity_kwh", "genset.power_kw", "pump.tank_m3"
INVERTER = "inverter.power_kw"


def figures(study, inputs):
    """The share met in the worst year up to the horizon, the life-cycle cost and the NPV."""
    results = evaluate(study.with_inputs(inputs | {"method": "hourly"}))
    served = results.years.served_share[: study.optimiser.horizon_years].min()
    return served, results.finance.life_cycle_cost, results.finance.npv


@pytest.mark.parametrize("seed", range(12))
def test_designs_scored_together_equal_each_evaluated_alone(seed):
    costs = {"periodic": [{"unit_cost": 99, "every_years": None}], "salvage": seed > 5}
    study = Study.from_dict(merged(hourly_study(seed), costs=costs, optimiser={"horizon_years": 2}))
    designs = [
        dict(zip((ARRAY, BATTERY, GENSET, TANK), sizes, strict=True))
        for sizes in [(0.3, 0, 0.2, 0), (2, 7, 1, 3), (9, 40, 3, 40)]
    ]
    sizes = [evaluate(study.with_inputs(design)).sizes for design in designs]
    for design, score in zip(designs, scores(Model(study), sizes, whole_life), strict=True):
        assert (score.served_share, score.life_cycle_cost, score.npv) == pytest.approx(figures(study, design))


ROOF = example(
    "roof",
    method="hourly",
    demand={"source": "shape", "shape": "office", "daily_kwh": 400},
    finance={"energy_price_per_kwh": 0.25, "export_price_per_kwh": 0.01},
    battery={"enabled": True},
)
BRUTE_FORCE = {
    "clinic": (example("clinic"), {ARRAY: np.linspace(1.5, 3.9, 17), BATTERY: np.linspace(3, 11, 17)}),
    "hybrid": (
        example("hybrid", demand={"growth": 0.03}, optimiser={"chooses_dispatch": False}),
        {ARRAY: np.linspace(4, 12, 9), BATTERY: np.linspace(12, 42, 11), GENSET: [2, 2.5, 3]},
    ),
    "pump": (example("pump"), {ARRAY: np.linspace(1.8, 3.4, 15), TANK: np.linspace(2, 44, 15)}),
    "roof": (ROOF, {ARRAY: np.linspace(70, 140, 8), BATTERY: [0, 40, 80, 120, 160], INVERTER: [30, 40, 50, 65, 100]}),
}


@pytest.mark.parametrize("name", BRUTE_FORCE)
def test_the_optimiser_is_within_one_percent_of_a_brute_force_search(name):
    document, axes = BRUTE_FORCE[name]
    study = Study.from_dict(merged(document, battery={"capacity_kwh": 1}))
    every = [
        figures(study, dict(zip(axes, map(float, sizes), strict=True))) for sizes in itertools.product(*axes.values())
    ]
    best = optimise(study)["best"]
    assert figures(study, best["inputs"]) == (best["lowest_served_share"], best["life_cycle_cost"], best["npv"])
    if name == "roof":
        assert 0.99 < best["npv"] / max(npv for _, _, npv in every) < 1.03
    else:
        assert best["lowest_served_share"] >= 0.99
        assert 0.95 < best["life_cycle_cost"] / min(cost for served, cost, _ in every if served >= 0.99) < 1.01


def best_results(document):
    study = Study.from_dict(document)
    return evaluate(study.with_inputs(optimise(study)["best"]["inputs"]))


def test_the_target_is_met_up_to_the_horizon_and_no_further():
    results = best_results(example("clinic", demand={"growth": 0.05}, optimiser={"horizon_years": 6}))
    assert results.years.served_share[:6].min() >= 0.99 and results.years.first_short_year.value == 7


def test_days_with_an_outage_are_held_under_their_limit():
    free, held = (
        best_results(example("clinic", optimiser={"max_outage_days": days})).years.days_without[:10].max()
        for days in (None, 2)
    )
    assert held <= 2 < free


def test_the_genset_can_be_made_to_carry_the_peak():
    best = optimise(Study.from_dict(example("hybrid", optimiser={"genset_carries_peak": True})))["best"]
    alone = example("hybrid", method="hourly", array={"power_kwp": 0}, battery={"capacity_kwh": 0})
    assert run(merged(alone, genset={"power_kw": best["sizes"]["genset_kw"]}))["hourly"]["days_without"] == 0


def test_a_mill_that_runs_two_days_a_week_gets_a_design_for_those_days():
    mill = {"power_w": 3000, "hours_per_day": 6, "days_per_week": 2, "start_hour": 9}
    results = best_results(example("clinic", loads=[mill], demand={"variation": 0}))
    # 18 kWh on each of two days in a row, where a mean day would have 5.1.
    days_kwh = results.hours().account.load_kwh.reshape(365, 24).sum(axis=1)
    assert days_kwh[:7] == pytest.approx([18, 18, 0, 0, 0, 0, 0]) and results.energy.year.served_share >= 0.99


def test_a_target_out_of_reach_is_said_to_be():
    answer = optimise(Study.from_dict(example("clinic", inverter={"power_kw": 0.2})))
    assert not answer["meets_target"] and answer["reasons"][0]["code"] == "target_missed"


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
    answer = optimise(Study.from_dict(example("hybrid", inverter={"power_kw": 1}, genset={"bus": "dc"})))
    best = answer["best"]
    alike = [each for each in answer["designs"] if each["lowest_served_share"] > best["lowest_served_share"] - 1e-6]
    assert not answer["meets_target"] and best["life_cycle_cost"] == min(each["life_cycle_cost"] for each in alike)
    assert best["life_cycle_cost"] < optimise(Study.from_dict(example("hybrid")))["best"]["life_cycle_cost"]


def test_a_full_roof_is_not_called_the_edge_of_the_search():
    document = example("roof", method="hourly", array={"roof_area_m2": 487}, finance={"life_years": 15})
    on_the_roof, limited = (
        str(optimise(Study.from_dict(document | {"optimiser": {"max_array_kwp": most_kwp}}))) for most_kwp in (None, 50)
    )
    assert "array_fills_roof" in on_the_roof and "largest_searched" not in on_the_roof
    assert "largest_searched" in limited and "array_fills_roof" not in limited


def worth(design):
    """The NPV, less the 2% that extra investment must earn."""
    return design["npv"] - 0.02 * design["initial_cost"]


def shown(study, inputs):
    results = evaluate(study.with_inputs(inputs))
    return {"npv": results.finance.npv, "initial_cost": results.costs.initial_total}


def cold_store(cuts):
    document = json.loads(gzip.decompress((SHARED / "new/studies/cold-store.json.gz").read_bytes()))
    return merged(document, grid={"random_outages": cuts}, inverter={"standby": 0})


@needs_shared
@pytest.mark.parametrize("cuts", [80, 0])
def test_a_battery_for_the_lowest_bill_is_sized_on_the_sheets_own_figures(cuts):
    study = Study.from_dict(cold_store(cuts))
    answer = optimise(study)
    best = answer["best"]
    assert all(row["npv"] <= best["npv"] and worth(row) <= worth(best) for row in answer["designs"])
    assert best["sizes"]["battery_kwh"] > 0 and any(row["sizes"]["battery_kwh"] == 0 for row in answer["designs"])
    by_hand = itertools.product([180.0, 200.0, 216.0], [0.0, 30.0, 60.0, 90.0, 110.0, 138.0])
    assert worth(best) > 0.997 * max(worth(shown(study, {ARRAY: kwp, BATTERY: kwh})) for kwp, kwh in by_hand)


@needs_shared
def test_a_cheap_battery_is_followed_up_a_narrow_crest_with_its_array():
    # There is a lower top near 320 kWp and 670 kWh, from which no small step leads on.
    study = Study.from_dict(cold_store(30)).with_inputs({"costs.initial.7.unit_cost": 22_000})
    by_hand = itertools.product([320.0, 420.0, 460.0], [670.0, 1100.0, 1300.0])
    highest = max(worth(shown(study, {ARRAY: kwp, BATTERY: kwh})) for kwp, kwh in by_hand)
    assert worth(optimise(study)["best"]) > 0.98 * highest


@pytest.mark.parametrize("battery_kwh", [200, 1250, 1800])
def test_the_screen_judges_a_planned_battery_nearly_as_its_whole_life_does(battery_kwh):
    hotel = Study.from_dict(json.loads((Path(__file__).parents[1] / "data/hotel.json").read_text("utf-8")))
    model = Model(hotel.with_inputs({ARRAY: 416, BATTERY: battery_kwh}))
    [screened], [whole] = (scores(model, [model.sizes], each) for each in (three_years, whole_life))
    assert screened.npv == pytest.approx(whole.npv, abs=0.03 * whole.initial_cost)


def test_a_battery_is_one_that_is_sold_or_none():
    axis = Space(Model(Study.from_dict(example("house")))).axes["battery"]
    sizes = {axis.size(place) for place in [0, 1e-12, *np.geomspace(1e-4, 1, 60)]} | {axis.nearest(3e-12)}
    assert min(sizes) == 0 and min(sizes - {0}) >= 1


def test_a_pump_that_lifts_nothing_has_no_best_design():
    too_weak = {"kind": "centrifugal", "duty_flow_m3_h": 3, "duty_head_m": 5, "discharge_head_m": 90}
    with pytest.raises(ValueError, match="no size of array meets any of the demand: check the pump"):
        optimise(Study.from_dict(example("pump", pump=too_weak)))


def test_where_the_pump_is_the_limit_no_larger_array_is_advised():
    document = example("pump", method="hourly", pump={"kind": "centrifugal", "duty_flow_m3_h": 0.5})
    notes = said(optimise(Study.from_dict(document))["reasons"])
    assert "the_pump" in notes["larger_array_no_help"]["parts"] and "largest_searched" not in notes
    results = run(document)
    assert "the_pump" in warned(results, "optimiser.reliability")["short_of_other_parts"]["parts"]
    assert not warned(results, ARRAY)


def test_where_the_array_is_the_limit_that_is_said():
    notes = optimise(Study.from_dict(example("clinic", optimiser={"max_array_kwp": 1.2})))["notes"]
    assert notes[1] == "It would take a larger array than was searched"


def test_a_plant_with_no_load_or_limit_is_not_made_larger():
    study = Study.from_dict(example("roof", array={"power_kwp": 10_000, "roof_area_m2": None}))
    answer = optimise(study)
    assert answer["best"]["inputs"][ARRAY] == 10_000 and "array_has_no_limit" in said(answer["reasons"])


def test_a_search_that_runs_out_of_time_ends_with_a_design_run_in_full():
    searcher = Searcher(Model(Study.from_dict(example("clinic", method="hourly"))), most_s=0)
    best = finish(searcher.best())
    assert searcher.was_cut_short and searcher.meets_target and list(searcher.whole) == [best]
