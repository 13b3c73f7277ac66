"""A project that is started for one job and edited into another comes out as one that was started for that."""

from datetime import date

import pytest

from engine import Study, evaluate
from engine.study import converted
from engine.world import search
from pvproject.library.examples import example, starter_study
from pvproject.library.sample_rules import samples_for
from pvproject.library.samples import quoted, samples_in
from pvproject.number_format import NumberFormat
from pvproject.projects.document import editable
from pvproject.projects.reuse import TEMPLATE, template_of, with_parts_of
from pvproject.projects.storage import store
from pvproject.sheets.edits.own_cells import follow
from pvproject.starting.jobs import JOBS
from pvproject.starting.starter import starter
from pvproject.workbook.upload.reading import read_workbook
from tests.reports.office import named, opened, stripped
from tests.web.conftest import undo_of
from tests.web.dialogs import ops_of
from tests.web.second_thoughts import (
    RATE,
    differences,
    edit_of,
    game,
    moved,
    put,
    started,
    typed,
    with_battery,
    with_genset,
)

TOLD = "Our samples followed"


def study_of(project):
    project.refresh_from_db()
    return store.study_of(project)


def rows(study):
    return {
        (row.name, row.unit_cost, row.per) for row in study.costs.initial + study.costs.annual + study.costs.periodic
    }


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("seed", range(2))
def test_random_edits_give_the_inputs_of_a_project_started_there(job, seed):
    assert differences(*game(job, seed)) == {}


@pytest.mark.parametrize("job", ["house", "business", "battery", "stand-alone", "water", "irrigation", "solar-farm"])
def test_the_usual_answers_keep_the_starters_prices(job):
    assert rows(started(job)) == rows(starter_study(job))


def test_typed_figures_and_quotes_stay():
    study = started("hybrid")
    own = {"costs.initial.r1.unit_cost": 777, "genset.fuel_per_kwh": 0.41, "battery.voltage_v": 96}
    own["base_case.power_kw"] = 7.5  # as we had guessed
    study = typed(study.with_inputs(quoted(study, "costs.initial.r2.unit_cost", 1500, "Acme", date(2026, 1, 1))), own)
    followed = differences(study, typed(study, {"demand.daily_kwh": 400}))
    assert followed["costs.initial.r4.unit_cost"] == (300, 250)  # × 8^-0.08, to two figures
    assert followed.keys().isdisjoint([*own, "costs.initial.r2.unit_cost"])


def test_another_application_takes_its_starter_and_gives_it_back():
    house = typed(started("house", "Berlin", RATE), {"finance.life_years": 18})
    cabin = typed(house, {"application": "off_grid"})
    wanted = started("stand-alone", "Berlin", RATE, use=4000 / 365)
    assert rows(cabin) == rows(wanted) and (cabin.name, cabin.finance.life_years) == (wanted.name, 18)
    assert (cabin.array.slope_deg, cabin.base_case.fuel_price) == (wanted.array.slope_deg, wanted.base_case.fuel_price)
    back = typed(cabin, {"application": "on_grid"})
    assert rows(back) == rows(house) and evaluate(back).finance.npv == evaluate(house).finance.npv


def test_a_battery_that_was_typed_outlasts_another_application_with_its_costs(ana):
    project = ana.create(with_battery(started("house")).with_inputs({"finance.life_years": 3}).to_dict())
    ana.type(project, "battery.capacity_kwh", "10")
    house = study_of(project)
    for application in ("off_grid", "on_grid"):
        ana.type(project, "application", application)
    back = study_of(project)
    assert back.has_battery and rows(back) == rows(house)
    assert evaluate(back).finance.npv == pytest.approx(evaluate(house).finance.npv)


def test_a_genset_that_was_typed_comes_back_off_the_grid(ana):
    project = ana.create(started("hybrid").with_inputs({"finance.life_years": 3, "array.power_kwp": 120}).to_dict())
    ana.type(project, "genset.power_kw", "12")
    ana.type(project, "battery.capacity_kwh", "60")
    hybrid = study_of(project)
    for application in ("on_grid", "off_grid"):
        ana.type(project, "application", application)
    back = study_of(project)
    assert (back.is_hybrid, back.genset.power_kw, back.name, rows(back)) == (True, 12, hybrid.name, rows(hybrid))
    assert not back.is_ac_coupled  # which would give the array an inverter that no row prices


def test_the_years_energy_is_kept_between_a_shape_and_a_building():
    clinic = typed(started("hybrid", use=38), {"demand.source": "bills"})
    assert clinic.bills.annual_kwh == 38 * 365
    house = typed(started("house", use=7300), {"demand.source": "shape"})
    assert house.demand.daily_kwh == 20
    again = typed(typed(house, {"demand.daily_kwh": 30}), {"demand.source": "bills"})
    assert again.bills.annual_kwh == 7300  # a figure that is there stays


def test_beside_a_quote_another_application_adds_only_what_has_no_price():
    house = put(started("house"), {"costs.initial.r2": None, "costs.initial.q": {"name": "Kit", "unit_cost": 4000}})
    added = {name for name, *_rest in rows(typed(house, {"application": "off_grid"})) - rows(house)}
    assert added == {"Battery bank", "Battery replacement"}


@pytest.mark.parametrize("add, switch", [(with_genset, "genset.enabled"), (with_battery, "battery.enabled")])
def test_a_part_that_is_switched_off_again_leaves_nothing_that_counts(add, switch):
    shop = started("business").with_inputs({"finance.life_years": 3})
    again = put(add(shop), {switch: False})
    assert not again.has_cuts and evaluate(again).finance.npv == pytest.approx(evaluate(shop).finance.npv)


def test_cuts_that_were_typed_outlast_the_genset():
    study = typed(with_genset(started("business")), {"grid.random_outages": 20})
    assert put(study, {"genset.enabled": False}).grid.random_outages == 20


def test_an_examples_samples_go_on_from_what_they_are_and_come_back():
    village = Study.without_series(editable(example("mini-grid")))
    assert samples_for(village) == {} and rows(typed(village, {"customers.r1.tariff_per_kwh": 1})) == rows(village)
    # By hand: from 195 to 1,140 kWh a day, and 12,000 × 5.85^0.7 = 41,300. The load may be empty on the way.
    grown = typed(
        typed(village, {"demand.source": "shape"}), {"demand.source": "customers", "customers.r1.count": 3000}
    )
    assert grown.costs.initial[0].unit_cost == 41_000
    assert rows(typed(grown, {"customers.r1.count": 300})) == rows(village)


@pytest.mark.parametrize("cells", [{"demand.daily_kwh": "358"}, {"application": "on_grid"}, {"genset.enabled": "No"}])
def test_the_user_is_told_and_can_take_it_all_back(cells):
    study = started("hybrid", rate=RATE)
    edit = edit_of(study, [{"op": "type", "key": key, "text": text} for key, text in cells.items()])
    assert sum(TOLD in words for words in [*edit.notices, *edit.readings.values()]) == 1
    undone = edit_of(edit.study, edit.undo())
    assert undone.study == study and not undone.notices


def test_no_size_or_unknown_job_breaks_an_edit():
    study = started("hybrid")
    assert typed(study, {"demand.daily_kwh": "1e9"}).optimiser.min_genset_kw == 1e6
    village = started("mini-grid").with_inputs({"customers.1.count_origin.base": 1e15})
    assert samples_for(village)["customers.r1.count"] == 1_000_000
    assert rows(typed(study, {"demand.daily_kwh": 0})) == rows(study)
    assert samples_for(study.with_inputs({"costs.initial.0.unit_cost_origin.job": "../examples/clinic"})) == {}


def test_a_templates_samples_follow_the_next_job_and_the_firms_prices_do_not():
    template = template_of(typed(started("hybrid", use=2000), {"costs.initial.r3.unit_cost": 333}))
    study = with_parts_of(template, wanted := started("hybrid", use=20), TEMPLATE)
    assert differences(study.with_inputs(samples_for(study)), wanted) == {"costs.initial.r3.unit_cost": (333, 380)}


def test_an_alternatives_samples_give_way_to_a_price_typed_in_its_original():
    original = started("hybrid")
    larger, priced = typed(original, {"demand.daily_kwh": 400}), typed(original, {"costs.initial.r3.unit_cost": 333})
    costs = follow(*map(editable, (original, priced, larger)), []).document["costs"]["initial"]
    assert (costs[2]["unit_cost"], costs[3]["unit_cost"]) == (333, 250)


def test_a_workbook_comes_back_with_its_samples_for_a_search_to_bring_to_its_load(ana):
    study = started("hybrid").with_inputs({"method": "monthly", "finance.life_years": 3})
    book = opened(ana.get(ana.create(study.to_dict()), "workbook/").content)
    named(book, "demand_daily_kwh").value = 60
    changed = read_workbook(stripped(book), NumberFormat()).changed
    assert rows(changed) == rows(study)
    assert rows(changed.with_inputs(samples_for(changed))) == rows(started("hybrid", use=60))


@pytest.mark.parametrize("path, button", [("resize/", "Use this design"), ("optimise/", "Use the best")])
def test_a_search_applies_those_that_a_file_left_behind(ana, path, button):
    study = started("hybrid", rate=RATE).with_inputs({"finance.life_years": 3, "demand.daily_kwh": 358})
    project = ana.create(study.to_dict())
    response = ana.send(project, *ops_of(ana.post(project, path).text, button))
    assert TOLD in response.text and "may no longer be the best" not in response.text
    assert rows(store.study_of(project)) == rows(started("hybrid", rate=RATE, use=358))
    assert TOLD not in ana.send(project, *undo_of(response)).text
    assert store.study_of(project) == study


@pytest.mark.parametrize(
    "job, first, then, key",
    [
        ("hybrid", {}, {"use": 358}, "demand.daily_kwh"),
        ("stand-alone", {}, {"use": 80}, "demand.daily_kwh"),
        ("stand-alone", {"use": 100}, {"use": 1}, "demand.daily_kwh"),
    ],
)
def test_a_resized_project_is_worth_as_much_as_one_started_at_its_load(ana, job, first, then, key):
    first, wanted = (starter(JOBS[job], search("Kano")[0], answers).study for answers in (first, then))
    project = ana.create(first.to_dict())
    ana.type(project, key, str(*then.values()))
    ana.send(project, *ops_of(ana.post(project, "resize/").text, "Use this design"))
    npvs = [evaluate(study).finance.npv for study in (store.study_of(project), wanted)]
    assert npvs[0] == pytest.approx(npvs[1], rel=0.01)


def test_resize_is_not_offered_once_a_quote_prices_the_array_as_a_whole(ana):
    project = ana.create(starter(JOBS["house"], search("Kano")[0]).study.to_dict())
    assert "resize-note" in ana.type(project, "costs.initial.r2.unit_cost", "200").text
    quote = {"op": "put", "key": "costs.initial.q", "value": {"name": "Kit", "unit_cost": 4000}}
    samples = [{"op": "put", "key": f"costs.initial.r{number}", "value": None} for number in range(2, 6)]
    assert "resize-note" not in ana.send(project, quote, *samples).text


def test_a_guess_is_marked_on_the_sheet_and_named_to_the_client_until_it_is_typed(ana):
    study = moved(started("hybrid", use=50), "Agadir").with_inputs({"finance.life_years": 3})
    project, key = ana.create(study.to_dict()), "base_case.power_kw"
    assert key in {each[1] for each in samples_in(study)}

    def marks():
        cell = ana.get(project, "sheet/costs/").text.partition(f'name="{key}"')[2].partition(">")[0]
        guesses = ana.get(project, "report/").text.partition("are our own guesses")[2].partition("<")[0]
        return "data-sample" in cell, "Base case" in guesses and "apacity" in guesses.partition("Base case")[2]

    assert marks() == (True, True)
    ana.type(project, key, "10")
    assert marks() == (False, False)


def test_the_replacement_of_a_genset_that_was_priced_by_the_item_keeps_the_gensets_life():
    quote = {"genset.power_kw": 8, "costs.initial.r9.per": "item", "costs.initial.r9.unit_cost": 7000}
    study = started("hybrid").with_inputs(quote)
    before, after = (
        evaluate(each).to_dict()["costs"]["periodic"][2] for each in (study, put(study, {"costs.initial.r9": None}))
    )
    assert (after["amount"], after["interval_years"]) == (7000, before["interval_years"])


@pytest.mark.parametrize("town, per_kwh", [("Berlin", 400), ("Denver", 800)])
def test_an_added_battery_has_the_sample_price_of_its_country(town, per_kwh):
    assert with_battery(started("house", town)).costs.initial[-1].unit_cost == per_kwh


def test_a_farms_typed_price_does_not_keep_the_rise_of_our_sample_in_dollars():
    farm = converted(started("solar-farm"), "NGN", RATE, drift=1.15)
    assert farm.tariff.export_escalation == pytest.approx(0.15)
    assert typed(farm, {"finance.export_price_per_kwh": 90}).tariff.export_escalation == 0


def test_the_notice_shows_a_price_that_moved():
    study = started("hybrid", rate=RATE)
    edit = edit_of(study, [{"op": "type", "key": "demand.daily_kwh", "text": "358"}])
    said, before, after = edit.readings["demand.daily_kwh"], study.costs.initial[0], edit.study.costs.initial[0]
    assert before.name in said and f"from {before.unit_cost:,.0f}" in said and f"to {after.unit_cost:,.0f}" in said
