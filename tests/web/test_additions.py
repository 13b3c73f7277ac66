"""What comes with a battery, a schedule of cuts, a demand charge or a feed-in tariff, in whatever order they come."""

import pytest

from engine import evaluate
from pvproject.projects.storage import store
from tests.studies import example
from tests.web.conftest import stored
from tests.web.dialogs import ops_of

OFFER = "Charge it for dear hours and cuts"
REASONS = {
    "cuts": {"grid": {"outages": [{"start_hour": 18, "hours": 2}]}},
    "dear hours": {"tariff": {"energy_rates": [{"hours": "17-20", "price": 0.9}]}},
    "demand charge": {"tariff": {"demand_rates": [{"price": 12}]}},
}


def shop(**sections):
    quoted = {"initial": [{"name": "Quoted", "unit_cost": 9000}], "annual": [], "periodic": []}
    without = {"battery": {"enabled": False}, "bills": {"building": "shop"}, "finance": {"life_years": 5}}
    return example("house", costs=quoted, **(without | sections))


def press(person, project, words, sheet="energy"):
    return person.send(project, *ops_of(person.get(project, f"sheet/{sheet}/").text, words))


def strategy(project):
    return stored(project, "battery.dispatch"), stored(project, "battery.grid_charging")


@pytest.mark.parametrize("reason", REASONS)
def test_a_new_battery_is_planned_where_the_hour_matters(ana, reason):
    by_button, by_cell = (ana.create(shop(**REASONS[reason])) for _ in range(2))
    press(ana, by_button, "Add a battery")
    assert "run for the lowest bill" in ana.type(by_cell, "battery.enabled", "Yes").text
    assert strategy(by_button) == strategy(by_cell) == ("lowest_bill", True)


@pytest.mark.parametrize(("building", "temperature_c"), [("home", 20), ("shop", None)])
def test_buttons_add_a_battery_indoors_at_a_home_and_remove_it(ana, building, temperature_c):
    project = ana.create(shop(bills={"building": building}, battery={"enabled": False, "temperature_c": None}))
    assert 'name="battery.enabled"' not in press(ana, project, "Add a battery").text
    assert stored(project, "battery.enabled") and stored(project, "battery.temperature_c") == temperature_c
    press(ana, project, "Remove the battery")
    assert not stored(project, "battery.enabled")


def test_at_one_price_it_stores_the_sun_and_nothing_else_is_offered(ana):
    project = ana.create(shop())
    assert OFFER not in press(ana, project, "Add a battery").text
    assert strategy(project) == ("self_consumption", False)


def test_a_battery_that_came_before_the_cuts_is_offered_the_plan(ana):
    project = ana.create(shop())
    for words in ("Add a battery", "Add cuts on a schedule"):
        press(ana, project, words)
    for choice in ("No", "Yes"):
        ana.type(project, "battery.enabled", choice)
    assert strategy(project) == ("self_consumption", False)
    assert OFFER not in press(ana, project, OFFER).text
    assert strategy(project) == ("lowest_bill", True)


@pytest.mark.parametrize("words, left", [("Add cuts on a schedule", 50), ("Replace these cuts with a schedule", 0)])
def test_a_schedule_replaces_other_cuts_only_when_asked(ana, words, left):
    project = ana.create(shop())
    assert "Cost of PV + genset energy" in press(ana, project, "Add a genset for power cuts").text
    press(ana, project, words)
    assert stored(project, "grid.random_outages") == left and len(stored(project, "grid.outages")) == 1


def test_samples_leave_what_was_typed(ana):
    project = ana.create(shop(grid={"random_outage_hours": 6}, tariff={"enabled": False, "export_years": 12}))
    press(ana, project, "Add a genset for power cuts")
    press(ana, project, "Fix the export price", "tariff")
    keys = ("grid.random_outages", "grid.random_outage_hours", "tariff.export_years")
    assert [stored(project, key) for key in keys] == [50, 6, 12]


def test_a_move_asks_before_it_replaces_a_typed_climate(ana, project):
    assert "data-confirm" not in ana.get(project, "places/", town="Pune").text
    ana.type(project, "site.ghi_kwh_m2_d.0", "6.1", serial=1)
    assert "data-confirm" in ana.get(project, "places/", town="Pune").text


def test_a_typed_figure_that_must_go_with_an_edit_is_named(ana, project):
    ana.type(project, "base_case.fuel_price", "1.47")
    [notice] = [each for each in ana.type(project, "base_case.fuel", "butane").context["notices"] if "1.47" in each]
    assert "Fuel price" in notice


@pytest.mark.parametrize("peak, price, unit", [("peak_kva", 0, "kva"), ("peak_kw", 0, "kw"), ("peak_kva", 9, "kw")])
def test_the_first_demand_charge_takes_the_unit_of_the_bills(ana, peak, price, unit):
    project = ana.create(shop(bills={peak: [2] * 12}, tariff={"demand_rates": [{"id": "d", "price": price}]}))
    ana.type(project, "tariff.demand_rates.d.price", "12", sheet="tariff")
    assert stored(project, "tariff.demand_unit") == unit


def test_fixing_the_export_price_takes_off_only_its_rise(ana):
    project = ana.create(shop(tariff={"enabled": False, "export_escalation": None, "export_years": None}))
    rising = evaluate(store.study_of(project))
    press(ana, project, "Fix the export price", "tariff")
    project.refresh_from_db()
    lost = rising.finance.table.energy_income[1] - evaluate(store.study_of(project)).finance.table.energy_income[1]
    assert lost == pytest.approx(rising.energy.year.exported_kwh * 0.08 * 0.025)
