"""Each cell of a price map is held to what the optimiser gives with those prices typed in."""

import pytest

from engine import Study, StudyError, evaluate, optimise, run_price_map
from engine.model import Model
from engine.search import inputs_at, map_inputs
from engine.search.scoring import SharedLives
from tests.studies import example


def test_a_cell_is_as_good_as_the_optimisers_answer_and_its_figures_are_the_sheets():
    study = Study.from_dict(example("hybrid", finance={"life_years": 6}))
    far, middle = run_price_map(study, ("fuel_price", [2.5, 0.4]), ("battery_price", [900]))["cells"]
    battery = next(at for at, row in enumerate(study.costs.initial) if row.per == "battery_kwh")
    typed = {"base_case.fuel_price": 2.5, f"costs.initial.{battery}.unit_cost": 900}
    assert far["inputs"].items() > typed.items() and middle["battery_kwh"] < far["battery_kwh"]
    assert far["life_cycle_cost"] < 1.01 * optimise(study.with_inputs(typed))["best"]["life_cycle_cost"]
    applied = evaluate(study.with_inputs(far["inputs"]))
    assert (far["npv"], far["initial_cost"]) == pytest.approx((applied.finance.npv, applied.costs.initial_total))
    assert far["fixed_npv"] == pytest.approx(evaluate(study.with_inputs(typed).hour_by_hour()).finance.npv)


def test_dear_fuel_drops_the_genset_where_the_stand_alone_optimiser_costs_less():
    study = Study.from_dict(example("hybrid"))
    cheap, dear = run_price_map(study, ("fuel_price", [0.2, 4]), ("battery_price", [300]))["cells"]
    assert cheap["genset_kw"] > 0 and dear["genset_kw"] == 0 and dear["meets_target"]
    alone = study.with_inputs(dear["inputs"])
    assert not alone.has_genset and evaluate(alone).finance.npv == pytest.approx(dear["npv"])
    assert dear["life_cycle_cost"] < 1.02 * optimise(alone)["best"]["life_cycle_cost"]
    assert evaluate(alone.with_inputs(cheap["inputs"])).finance.npv == pytest.approx(cheap["npv"])


@pytest.mark.parametrize(
    ("dispatch", "name", "is_shared"),
    [
        ("self_consumption", "battery_price", True),
        ("self_consumption", "energy_price", False),
        ("lowest_bill", "battery_price", False),
        ("lowest_bill", "discount_rate", True),
    ],
)
def test_simulations_are_shared_only_where_the_price_cannot_move_them(dispatch, name, is_shared):
    battery = {"enabled": True, "capacity_kwh": 5, "dispatch": dispatch}
    costs = {"initial": [{"per": "battery_kwh", "unit_cost": 300}]}
    study = Study.from_dict(example("roof", method="hourly", battery=battery, costs=costs, tariff={"enabled": True}))
    lives = SharedLives()
    first, second = (lives.of(Model(study.with_inputs(inputs_at(study, {name: value})))) for value in (0.1, 0.2))
    assert (first is second) == is_shared


def test_a_price_of_several_rows_moves_them_in_proportion():
    rows = [{"per": "battery_kwh", "unit_cost": 150, "quantity": 2}, {"per": "battery_kwh", "unit_cost": 100}]
    costs = {"initial": [*rows, {"unit_cost": 7}], "periodic": [{"per": "battery_kwh", "unit_cost": 200}]}
    study = Study.from_dict(example("clinic", costs=costs))
    assert map_inputs(study)["battery_price"].value == 400
    assert list(inputs_at(study, {"battery_price": 100}).values()) == [37.5, 25, 50]
    with pytest.raises(StudyError) as refusal:
        inputs_at(study, {"export_price": 1})
    assert refusal.value.problems[0].code == "not_a_map_input"
