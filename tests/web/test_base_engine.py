"""The sample costs of the base case's engine follow its size. Expected values are worked by hand."""

import pytest

from engine.world import search
from pvproject.library.examples import example
from pvproject.resource.tools.best_climate import offline_climate
from pvproject.starting.jobs import JOBS
from pvproject.starting.starter import fitted, placed
from tests.web.conftest import stored, undo_of

COST = "base_case.replacement_cost"


def started(job):
    town = search("Kano")[0]
    study = placed(JOBS[job], town, offline_climate(town.latitude_deg, town.longitude_deg))
    return fitted(JOBS[job], study, {}).to_dict()


def test_it_follows_the_load_and_is_taken_back_with_it(ana):
    project = ana.create(started("stand-alone"))
    assert stored(project, COST) == 2 * 880  # for a peak of 1.5 kW
    response = ana.type(project, "demand.daily_kwh", "20")
    assert stored(project, COST) == stored(project, f"{COST}_origin.amount") == 6 * 880
    ana.send(project, *undo_of(response))
    assert stored(project, COST) == stored(project, f"{COST}_origin.amount") == 2 * 880


def test_a_level_load_needs_no_larger_engine_than_its_mean(ana):
    project = ana.create(started("stand-alone"))
    ana.type(project, "demand.shape", "level")
    ana.type(project, "demand.daily_kwh", "72")
    assert stored(project, COST) == 72 / 24 * 880


def test_it_follows_a_capacity_until_a_price_is_typed(ana):
    project = ana.create(started("hybrid"))
    ana.type(project, "base_case.power_kw", "60")
    # 880 × (60 ÷ 7.5)^-0.3 = 470 a kW, and 0.02 for each kW and hour.
    assert (stored(project, COST), stored(project, "base_case.upkeep_per_hour")) == (60 * 470, 1.2)
    ana.type(project, COST, "20k")
    ana.type(project, "base_case.power_kw", "100")
    assert (stored(project, COST), stored(project, "base_case.upkeep_per_hour")) == (20_000, 2)


def test_a_guessed_capacity_follows_the_peak_until_one_is_typed(ana):
    project = ana.create(started("hybrid"))
    keys = ["base_case.power_kw", "optimiser.min_genset_kw", "inverter.power_kw"]
    response = ana.type(project, "demand.daily_kwh", "400")
    assert [stored(project, key) for key in keys] == [60] * 3  # 400 ÷ 24 ÷ a load factor of 0.278
    assert stored(project, COST) == 60 * 470
    ana.send(project, *undo_of(response))
    assert [stored(project, key) for key in keys] == [7.5] * 3
    ana.type(project, "demand.daily_kwh", "20")
    assert stored(project, "base_case.power_kw") == 3
    ana.type(project, "base_case.power_kw", "10")
    ana.type(project, "demand.daily_kwh", "400")
    assert stored(project, "base_case.power_kw") == 10


def test_it_follows_the_water_that_is_pumped(ana):
    project = ana.create(started("water"))
    ana.type(project, f"water_uses.{stored(project, 'water_uses')[0]['id']}.quantity", "5000")
    assert stored(project, COST) > 3 * 820  # the smallest engine's


@pytest.mark.parametrize("key", ["base_case.fuel_price", "finance.life_years"])
def test_an_edit_that_resizes_nothing_leaves_it(ana, key):
    project = ana.create(example("clinic").to_dict())
    ana.type(project, key, "3")
    assert stored(project, COST) == 1936
