import csv
import io
from copy import deepcopy

import pytest

from engine import Study, evaluate
from engine.messages import Message
from pvproject.sheets.declaring.registry import sheets, state_of
from pvproject.sheets.declaring.tables import tables
from tests.studies import EXAMPLES, example
from tests.web.dialogs import first_button


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_tool_answers_for_every_kind_of_system(ana, name):
    project = ana.create(example(name, method="hourly"))
    assert ("The two methods" in ana.get(project, "sheet/energy/").text) == (name != "roof")
    assert "<svg" in ana.get(project, "hours/", week="3").text
    assert "Over 20 simulated years" in ana.post(project, "years/").text
    assert first_button(ana.post(project, "tilt/"))[0]["key"] == "array.slope_deg"


def test_the_hours_add_up_to_the_year(ana):
    project = ana.create(example("neuquen", method="hourly"))
    rows = list(csv.DictReader(io.StringIO(ana.get(project, "hours.csv").text)))
    assert len(rows) == 8760 and sum(float(row["load_kwh"]) for row in rows) == pytest.approx(4380)
    assert sum(float(row["delivered_kwh"]) for row in rows) == pytest.approx(project.delivered, rel=1e-5)


def test_a_script_gets_the_hours_under_the_files_names(ana):
    document = example("hybrid", method="hourly")
    rows = list(csv.DictReader(io.StringIO(ana.get(ana.create(document), "hours.csv").text)))
    hours = evaluate(Study.from_dict(document)).hours().to_dict()
    assert list(hours) == list(rows[0]) and hours["fuel"] == pytest.approx(
        [float(row["fuel"]) for row in rows], abs=1e-6
    )
    assert [rows[59 * 24 + 5][name] for name in ("month", "day", "hour")] == ["3", "1", "5"]


def test_the_cost_of_one_gensets_reserve_is_given_when_asked_for(ana):
    project = ana.create(example("hybrid", method="hourly"))
    sheet = ana.get(project, "sheet/energy/").text
    assert "/reserve/" in sheet and "Extra life-cycle cost" not in sheet
    assert "Extra life-cycle cost" in ana.post(project, "reserve/").text


def test_the_hours_say_what_the_genset_makes_and_which_months_count(ana):
    document = example("hybrid", method="hourly", site={"month_used": [0] * 6 + [1] * 6})
    rows = list(csv.DictReader(io.StringIO(ana.get(ana.create(document), "hours.csv").text)))
    assert all((float(row["genset_made_kwh"]) > 0) == (float(row["fuel"]) > 0) for row in rows)
    load_kwh = sum(float(row["load_kwh"]) * float(row["month_used"]) for row in rows)
    listed_wh_d = sum(
        each.get("quantity", 1) * each["power_w"] * each.get("hours_per_day", 24) * each.get("days_per_week", 7) / 7
        for each in document["loads"]
    )
    assert load_kwh == pytest.approx(184 * listed_wh_d / 1000, rel=1e-5)


@pytest.mark.parametrize(("genset_cost", "is_offered"), [(5000, True), (1, False)])
def test_a_hybrid_is_offered_a_cheaper_design_with_no_genset(ana, genset_cost, is_offered):
    document = example("clinic", genset={"enabled": True}, optimiser={"reliability": 0.999})
    for row in (row for kind in ("initial", "annual", "periodic") for row in document["costs"][kind]):
        if row.get("per") == "genset_kw":
            row["unit_cost"] = genset_cost
    assert ("Go without a genset" in ana.post(ana.create(document), "optimise/").text) == is_offered


def test_the_remarks_on_the_best_design_are_sentences(ana):
    document = example("roof", finance={"energy_price_per_kwh": 0.001})
    assert f'class="warning">{Message("best_does_not_pay")}.<' in ana.post(ana.create(document), "optimise/").text


def test_hourly_results_are_explained_by_the_hourly_method(ana):
    pages = [
        ana.get(ana.create(example("hybrid", method=each)), "sheet/energy/").text for each in ("monthly", "hourly")
    ]
    assert [("(eq. 44)" in page, "In each running hour" in page) for page in pages] == [(True, False), (False, True)]


def test_a_monthly_study_is_told_when_the_hours_would_change_its_verdict(ana):
    night = {"source": "shape", "shape": "night", "daily_kwh": 300}
    project = ana.create(example("roof", demand=night, grid={"export_limit_kw": 0}))
    assert "second-opinion/" in ana.get(project, "sheet/energy/").text
    assert first_button(ana.get(project, "second-opinion/"))[0]["value"] == "hourly"
    assert "<p" not in ana.get(ana.create(example("roof")), "second-opinion/").text


@pytest.mark.parametrize(
    "name, caption",
    [("clinic", "Charge of the battery"), ("pump", "Water in the tank"), ("irrigation", "Water held by the soil")],
)
def test_the_chart_of_the_store_says_which_store(ana, name, caption):
    assert f"{caption}, by day and hour" in ana.get(ana.create(example(name, method="hourly")), "hours/").text


def test_drawing_a_sheet_leaves_its_state_as_it_was():
    state = state_of(Study.from_dict(example("roof")))
    before = deepcopy(state.results)
    assert any(table.chart for table in tables(sheets()["risk"], state))
    assert state.results == before and not state.included
