"""After a change of size, a search gives the samples of a project that was started at that size."""

from datetime import date

import pytest

from engine import evaluate
from engine.study import converted
from engine.world import search
from pvproject.library.examples import example
from pvproject.library.sample_costs import RECORD, for_new_size
from pvproject.library.samples import quoted, stated_prices
from pvproject.projects.storage import store
from pvproject.resource.tools.best_climate import offline_climate
from pvproject.starting.jobs import JOBS
from pvproject.starting.starter import fitted, placed, starter
from tests.web.conftest import stored, undo_of
from tests.web.dialogs import ops_of

TOLD = "Our samples followed"


def started(job, town="Kano", rate=1, **answers):
    place = search(town)[0]
    study = placed(JOBS[job], place, offline_climate(place.latitude_deg, place.longitude_deg))
    return fitted(JOBS[job], converted(study, "NGN", rate) if rate != 1 else study, answers, rate)


def figures(study):
    others = {"genset": study.genset.fuel_per_kwh, "base": study.base_case.fuel_per_kwh, "V": study.battery.voltage_v}
    return {key: price for key, price, _origin in stated_prices(study)} | others


@pytest.mark.parametrize(
    "job, same, first, then, typed",
    [
        ("house", {"town": "Denver"}, {}, {"use": 30_000}, {"bills.annual_kwh": 30_000}),
        ("business", {"rate": 1537.3}, {"use": 5e6}, {"use": 40_000}, {"bills.annual_kwh": 40_000}),
        ("stand-alone", {"rate": 1537.3}, {}, {"use": 80}, {"demand.daily_kwh": 80}),
        ("water", {}, {}, {"people": 6000}, {"water_uses.0.quantity": 6000}),
        ("irrigation", {}, {}, {"area": 40}, {"crops.0.area_ha": 40, "crops.1.area_ha": 40}),
        ("solar-farm", {"tracking": 1}, {}, {"power": 2}, {"array.power_kwp": 2000}),
        ("resort", {"first": 250, "second": 400, "third": 400}, {}, {"use": 4000}, {"bills.annual_kwh": 365 * 4000}),
        (
            "mini-grid",
            {},
            {},
            {"households": 1500},
            {"customers.0.count": 1500, "customers.1.count": 100, "customers.2.count": 10},
        ),
    ],
)
def test_they_are_those_of_a_project_started_at_that_size(job, same, first, then, typed):
    study, wanted = started(job, **same, **first), figures(started(job, **same, **then))
    assert for_new_size(study) == {}
    grown = study.with_inputs(typed)
    resized = grown.with_inputs(for_new_size(grown))
    assert figures(grown) != pytest.approx(wanted) and figures(resized) == pytest.approx(wanted)
    assert for_new_size(resized) == {}


def test_typed_figures_and_quotes_stay():
    study = started("hybrid")
    own = {"costs.initial.0.unit_cost": 777, "base_case.annual_cost": 9, "genset.fuel_per_kwh": 0.41}
    own |= {"battery.voltage_v": 96, "inverter.power_kw": 70, "costs.initial.2.name": "My modules"}
    own |= quoted(study, "costs.initial.1.unit_cost", 1500, "A supplier", date(2026, 1, 1))
    values = for_new_size(study.with_inputs(own | {"demand.daily_kwh": 400}))
    assert values["costs.initial.3.unit_cost"] == 250  # 300 × 8^-0.08, to two figures
    assert values.keys().isdisjoint([*own, "costs.initial.1.unit_cost", "costs.initial.2.unit_cost"])


def test_nothing_moves_with_no_starter_or_no_load():
    assert for_new_size(example("mini-grid").with_inputs({"customers.0.count": 3000})) == {}
    for inputs in ({"demand.daily_kwh": 0}, {"demand.daily_kwh": 400, f"{RECORD}.job": "../examples/clinic"}):
        assert for_new_size(started("hybrid").with_inputs(inputs)) == {}


@pytest.mark.parametrize("path, button", [("resize/", "Use this design"), ("optimise/", "Use the best")])
def test_a_search_applies_them_says_so_and_is_taken_back(ana, path, button):
    project = ana.create(started("hybrid", rate=1537.3).with_inputs({"finance.life_years": 3}).to_dict())
    ana.type(project, "demand.daily_kwh", "358")
    before = store.study_of(project := type(project).objects.get())
    response = ana.send(project, *ops_of(ana.post(project, path).text, button))
    assert TOLD in response.text and "may no longer be the best" not in response.text
    assert stored(project, f"{RECORD}.scale") == pytest.approx(358 / 50)
    assert figures(store.study_of(project)) == pytest.approx(figures(started("hybrid", rate=1537.3, use=358)))
    assert TOLD not in ana.send(project, *undo_of(response)).text
    project.refresh_from_db()
    assert store.study_of(project).to_dict() == before.to_dict()


@pytest.mark.parametrize("job, use", [("hybrid", 358), ("stand-alone", 80), ("stand-alone", 1)])
def test_a_resized_project_is_worth_as_much_as_one_started_at_its_load(ana, job, use):
    first, wanted = (starter(JOBS[job], search("Kano")[0], answers).study for answers in ({}, {"use": use}))
    project = ana.create(first.to_dict())
    ana.type(project, "demand.daily_kwh", str(use))
    ana.send(project, *ops_of(ana.post(project, "resize/").text, "Use this design"))
    project.refresh_from_db()
    npvs = [evaluate(study).finance.npv for study in (store.study_of(project), wanted)]
    assert npvs[0] == pytest.approx(npvs[1], rel=0.01)
